import { refuse } from "../input/input-error";
import type { Surface } from "./surface";

/** Catches the likely slips: another kind of value, or a surface whose typed arrays went through JSON. */
export function requireSurface(surface: Surface): void {
  if (!Array.isArray(surface?.dates))
    refuse("surface", "is not one. Pass what solveSurface or decodeSurface returned.");
  const [field] = surface.dates[0].fields;
  if (field && !ArrayBuffer.isView(field.train.cores[0].data)) {
    refuse("surface", "has lost its typed arrays, as it does in JSON. Save it with encodeSurface.");
  }
}

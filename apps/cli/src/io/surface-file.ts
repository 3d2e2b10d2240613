import { decodeSurface, LIMITS, type Surface } from "@fullgrid/bs-pricing";
import { collect } from "./iterables";
import { about, nameOf, readChunks } from "./source";
import { warn } from "./terminal";

export interface SurfaceFile {
  readonly surface: Surface;
  readonly bytes: Uint8Array;
}

export async function readSurface(path: string): Promise<SurfaceFile> {
  const bytes = Buffer.concat(await collect(readChunks(path, LIMITS.surfaceBytes)));
  const surface = about(path, () => decodeSurface(bytes));
  if (!surface.result.converged) {
    warn(`The solve that made ${nameOf(path)} did not reach its tolerance.`, ...surface.result.warnings);
  }
  return { surface, bytes };
}

import * as z from "zod/mini";
import { refuse } from "./input-error";
import { counted } from "./phrases";
import type { Reader } from "./readers";

/** The value that a schema reads from the input, or an InputError for its first fault. `name` stands for the whole. */
export function read<Value>(schema: Reader<Value>, input: unknown, name: string, prefix = ""): Value {
  // Compiling the parser would cost more than the one parse that most processes do.
  const result = z.safeParse(schema, input, { jitless: true });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`)).join("");
  return refuse(place ? prefix + place.replace(/^\./, "") : name, message);
}

/** Refuses a list that does not have one entry per asset. */
export function onePerAsset<Entry>(field: string, entries: readonly Entry[], assets: number): readonly Entry[] {
  if (entries.length === assets) return entries;
  const fact = `has ${counted(entries.length, "entry", "entries")}, but market.spots has ${assets}`;
  return refuse(field, `${fact}. Give one per asset.`);
}

export function requireAscending(
  field: string,
  values: readonly number[],
  show: (value: number) => string = String,
): void {
  const at = values.findIndex((value, index) => index > 0 && value <= values[index - 1]);
  if (at > 0) {
    const fact = `is ${show(values[at])}, after ${show(values[at - 1])}`;
    refuse(`${field}[${at}]`, `${fact}. List them in ascending order, each once.`);
  }
}

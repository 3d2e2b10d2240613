import * as z from "zod/mini";
import { LIMITS } from "./limits";
import { brief } from "./phrases";
import { amount, described, fraction, list, type Reader } from "./readers";

/** A decimal such as 0.25, or the same as `"25%"`. */
export type Fraction = number | `${number}%`;

/** One entry for each asset, under its name and in any order. */
export type ByName<Entry> = Readonly<Record<string, Entry>>;

/** A part of a spec once it has been read: with no percentages, no desk's words and nothing keyed by name. */
export type Read<Part> = Part extends `${number}%` | "worst-of" | "best-of"
  ? never
  : Part extends (...inputs: never[]) => unknown
    ? Part
    : string extends keyof Part
      ? never
      : { [Key in keyof Part]: Read<Part[Key]> };

/** A reader for each field of a part of a spec. */
export type Fields<Part> = { [Key in keyof Required<Part>]: z.ZodMiniType<Read<Part>[Key & keyof Read<Part>]> };

export function optional<Value>(description: string, schema: Reader<Value>): z.ZodMiniOptional<Reader<Value>> {
  return described(description, z.optional(schema));
}

export function positive(what: string): Reader<number> {
  return amount(`${what} above zero`, { above: 0 });
}

/** A rate or a yield. */
export function annual(what: string): Reader<number> {
  return fraction(`an annual ${what} between -1 and 1, such as 0.05 or "5%"`, { above: -1, below: 1 });
}

export function perAsset<Value>(entry: Reader<Value>, what: string, most: number = LIMITS.assets): Reader<Value[]> {
  return list(entry, `${what}, one per asset`, 1, most);
}

/** A rate or a yield beyond this is possible, but more likely a percentage without its sign. */
export const USUAL_RATE = 0.4;

/** A warning for a value that is possible, but more likely a percentage without its sign. */
export function doubtPercent(field: string, value: number, usual: number): string[] {
  if (Math.abs(value) <= usual) return [];
  return [`${field} is ${value}, which is read as ${brief(100 * value)}%. For ${value} percent, write "${value}%".`];
}

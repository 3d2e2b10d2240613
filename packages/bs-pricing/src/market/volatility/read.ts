import * as z from "zod/mini";
import { type Fraction, optional, positive, type Read } from "../../input/fields";
import { LIMITS } from "../../input/limits";
import { amount, described, either, fraction, isKeyed, keyed, list, orNull, type Reader } from "../../input/readers";
import { sameWord } from "../../input/suggest";
import { times } from "../../time/fields";
import type { Times } from "../../time/time";

/** Volatility against time and spot, one row per time. Linear between its nodes and flat beyond them. */
export interface VolatilityTableSpec {
  readonly times: Times;
  readonly spots: readonly number[];
  readonly values: readonly (readonly Fraction[])[];
}

/** Implied vols against expiry. */
export interface TermStructureSpec {
  readonly times: Times;
  readonly implied: readonly Fraction[];
}

/** Implied vols against expiry and strike: one row per expiry, and `null` where there is no quote. */
export interface SmilesSpec {
  readonly times: Times;
  readonly strikes: readonly number[];
  readonly implied: readonly (readonly (Fraction | null)[])[];
  /** What `validateSpec` added. It is made again if anything that it depends on has changed. */
  readonly fit?: unknown;
}

export type VolsSpec = Fraction | VolatilityTableSpec | TermStructureSpec | SmilesSpec;

export function volatility(): Reader<number> {
  return fraction('an annual vol from 0 to 4, such as 0.25 or "25%"', { min: 0, max: 4 });
}

/** One asset's vols, in any form. */
export function vols(): Reader<Read<VolsSpec>> {
  const most = LIMITS.tableSide;
  const table = keyed({
    times: times(1, most),
    spots: list(amount("a spot of zero or more", { min: 0 }), "spots", 1, most),
    values: list(list(volatility(), "vols, one per spot", 1, most), "rows, one per time", 1, most),
  });
  const expiries = described("The expiries, ascending.", times(1, most));
  const term = keyed({ times: expiries, implied: list(volatility(), "vols, one per expiry", 1, most) });
  const quote = fraction('an implied vol above 0 and up to 4, such as 0.25 or "25%", or null', { above: 0, max: 4 });
  const smiles = keyed({
    times: expiries,
    strikes: described("Ascending, in the asset's own units.", list(positive("a strike"), "strikes", 1, most)),
    implied: described(
      "Black implied vols: one row per expiry, with null where there is no quote.",
      list(list(orNull(quote), "vols, one per strike", 1, most), "rows, one per expiry", 1, most),
    ),
    fit: optional("The fitted local vol, as a validated spec holds it. Leave it out.", z.unknown()),
  });
  const quoted = either(term, smiles, (input) => has(input, "strikes") || Array.isArray(firstQuoteOf(input)));
  const isTable = (input: unknown): boolean => has(input, "spots") || has(input, "values");
  const forms = either(quoted, table, (input) => isTable(input) && !has(input, "implied") && !has(input, "strikes"));
  return either(volatility(), forms, isKeyed) as Reader<Read<VolsSpec>>;
}

function has(input: unknown, key: string): boolean {
  return isKeyed(input) && sameWord(key, Object.keys(input)) !== undefined;
}

function firstQuoteOf(input: unknown): unknown {
  return isKeyed(input) && Array.isArray(input.implied) ? input.implied[0] : undefined;
}

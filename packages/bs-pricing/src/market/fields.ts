import * as z from "zod/mini";
import { type ByName, type Fields, type Fraction, optional, perAsset, positive } from "../input/fields";
import { LIMITS } from "../input/limits";
import {
  described,
  either,
  expecting,
  fraction,
  isList,
  keyword,
  list,
  orNull,
  type Reader,
  tidied,
} from "../input/readers";
import { date } from "../time/fields";
import { type CurveSpec, rateOrCurve } from "./curves/read";
import type { DividendModel } from "./dividends/dividends";
import { dividends, type DividendsSpec } from "./dividends/read";
import { quanto, type QuantoSpec } from "./quanto";
import { vols, type VolsSpec } from "./volatility/read";

/** Rates, dividend yields and vols are annual and continuously compounded. */
export interface MarketSpec {
  /** The valuation date, such as `"2027-03-08"`. Required if any time is a date. */
  readonly date?: string;
  /** Dates that schedules skip, as they do weekends. */
  readonly holidays?: readonly string[];
  /** @defaultValue the keys of `spots`, or else S1, S2, ... */
  readonly names?: readonly string[];
  readonly spots: number | readonly number[] | ByName<number>;
  /** One value for all assets, or one per asset. */
  readonly vols: VolsSpec | readonly VolsSpec[] | ByName<VolsSpec>;
  /** One value for all assets, or one per asset. @defaultValue 0 */
  readonly dividends?:
    Fraction | DividendsSpec | readonly (Fraction | DividendsSpec | null)[] | ByName<Fraction | DividendsSpec | null>;
  /** How the vol and the cash dividends go together. @defaultValue "spot" */
  readonly dividendModel?: DividendModel;
  /** Of the currency that the contract pays in. */
  readonly rate: Fraction | CurveSpec;
  /** For assets in another currency: one value for all, or one per asset with `null` for those in the payment currency. */
  readonly quanto?: QuantoSpec | readonly (QuantoSpec | null)[] | ByName<QuantoSpec | null>;
  /**
   * One number for every pair, a matrix or either triangle of it, or pairs by name: `{ A: { B: 0.4 } }` or
   * `{ "A/B": 0.4 }`. Required from two assets.
   */
  readonly correlation?:
    Fraction | readonly (readonly (Fraction | null)[])[] | ByName<Fraction | readonly Fraction[] | ByName<Fraction>>;
}

export function assetName(): Reader<string> {
  return tidied(
    (input) => (typeof input === "number" || typeof input === "string" ? String(input).trim() : input),
    z.string(expecting("a name")).check(
      z.minLength(1, expecting("a name")),
      z.maxLength(LIMITS.nameLength, expecting(`a name of at most ${LIMITS.nameLength} characters`)),
      z.refine((text) => !/\p{Cc}/u.test(text), expecting("a name without control characters")),
    ),
  );
}

/** A market as it is read, once `assetPicker` has filled in its matrix. */
export type SquareMarketSpec = Omit<MarketSpec, "correlation"> & {
  readonly correlation?: Fraction | readonly (readonly Fraction[])[];
};

export function marketFields(): Fields<SquareMarketSpec> {
  // A matrix that was computed elsewhere may pass ±1 by a rounding error.
  const rho = fraction("a correlation from -1 to 1", { min: -1.000000001, max: 1.000000001 });
  const listOf = <Value>(entry: Reader<Value>, what: string): Reader<Value[]> =>
    perAsset(entry, what, LIMITS.marketAssets);
  const [spot, vol, dividend, foreign] = [positive("a spot"), vols(), dividends(), quanto()];

  return {
    date: optional("The valuation date. Required if any time is a date.", date()),
    holidays: optional("Dates that schedules skip, as they do weekends.", list(date(), "dates", 0, LIMITS.dates)),
    names: optional(
      "Asset names, used in tables and CSV headers. Default: the keys of spots, or S1, S2, ...",
      listOf(assetName(), "names"),
    ),
    spots: described("Today's price of each asset.", either(spot, listOf(spot, "spots"), isList)),
    vols: described(
      "Annual volatilities: one for all assets, or a list with one per asset. Each is a number, a term structure, quoted smiles or a local-volatility table.",
      either(vol, listOf(vol, "vols"), isList),
    ),
    dividends: optional(
      "One for all assets, or a list with one per asset. Each is a continuous yield, a yield and cash amounts, or forwards. Default: 0.",
      either(dividend, listOf(orNull(dividend), "dividends"), isList),
    ),
    dividendModel: optional(
      "spot: the vol applies to the whole spot, which drops by each cash dividend. escrowed: it applies to the spot less their present value. Default: spot.",
      keyword(["spot", "escrowed"]),
    ),
    rate: described("The annual interest rate, continuously compounded, or a curve.", rateOrCurve("rate")),
    quanto: optional(
      "For assets that are quoted in another currency: one for all, or a list with null for those that are not.",
      either(foreign, listOf(orNull(foreign), "quantos or nulls"), isList),
    ),
    correlation: optional(
      "One number for every pair, a matrix or either triangle of it, or pairs by name. Required from two assets.",
      either(rho, listOf(listOf(rho, "correlations"), "rows"), isList),
    ),
  };
}

import * as z from "zod/mini";
import { annual, type Fields, type Fraction, optional, perAsset, positive } from "../input/fields";
import { LIMITS } from "../input/limits";
import { described, either, expecting, fraction, isKeyed, isList, list, tidied } from "../input/readers";
import { date } from "../time/fields";
import { curve, type CurveSpec } from "./curves/read";
import { volatility, volatilityTable, type VolatilityTableSpec } from "./volatility/read";

/** Rates, dividend yields and vols are annual and continuously compounded. */
export interface MarketSpec {
  /** The valuation date, such as `"2027-03-08"`. Required if any time is a date. */
  readonly date?: string;
  /** Dates that schedules skip, as they do weekends. */
  readonly holidays?: readonly string[];
  /** @defaultValue S1, S2, ... */
  readonly names?: readonly string[];
  readonly spots: number | readonly number[];
  /** One value for all assets, or a list with one per asset. */
  readonly vols: Fraction | readonly (Fraction | VolatilityTableSpec)[];
  /** One value for all assets, or a list with one per asset. @defaultValue 0 */
  readonly dividends?: Fraction | readonly Fraction[];
  readonly rate: Fraction | CurveSpec;
  /** A matrix, or one number for every pair. Required from two assets. */
  readonly correlation?: Fraction | readonly (readonly Fraction[])[];
}

export function marketFields(): Fields<MarketSpec> {
  // A matrix that was computed elsewhere may pass ±1 by a rounding error.
  const rho = fraction("a correlation from -1 to 1", { min: -1.000000001, max: 1.000000001 });
  const name = tidied(
    (input) => (typeof input === "number" || typeof input === "string" ? String(input).trim() : input),
    z.string(expecting("a name")).check(
      z.minLength(1, expecting("a name")),
      z.maxLength(LIMITS.nameLength, expecting(`a name of at most ${LIMITS.nameLength} characters`)),
      z.refine((text) => !/\p{Cc}/u.test(text), expecting("a name without control characters")),
    ),
  );
  const [spot, vol, dividend] = [positive("a spot"), volatility(), annual("yield")];
  return {
    date: optional("The valuation date. Required if any time is a date.", date()),
    holidays: optional("Dates that schedules skip, as they do weekends.", list(date(), "dates", 0, LIMITS.dates)),
    names: optional("Asset names, used in tables and CSV headers. Default: S1, S2, ...", perAsset(name, "names")),
    spots: described("Today's price of each asset.", either(spot, perAsset(spot, "spots"), isList)),
    vols: described(
      "Annual volatilities: one for all assets, or a list with one per asset. An entry may be a local-volatility table.",
      either(vol, perAsset(either(vol, volatilityTable(), isKeyed), "vols"), isList),
    ),
    dividends: optional(
      "Continuous yields: one for all assets, or a list with one per asset. Default: 0.",
      either(dividend, perAsset(dividend, "yields"), isList),
    ),
    rate: described(
      "The annual interest rate, continuously compounded, or a curve.",
      either(annual("rate"), curve(), isKeyed),
    ),
    correlation: optional(
      "A matrix, or one number for every pair. Required from two assets.",
      either(rho, perAsset(perAsset(rho, "correlations"), "rows"), isList),
    ),
  };
}

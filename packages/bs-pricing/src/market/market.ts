import type { Curve } from "./curves/curve";
import type { LocalVolatility } from "./volatility/table";

/** A validated market, with every default filled in. Rates are annual decimals, continuously compounded. */
export interface Market {
  /** The valuation date, as an ISO date. Every time in a validated spec is in years from it. */
  readonly date?: string;
  /** ISO dates, ascending. */
  readonly holidays?: readonly string[];
  readonly names: readonly string[];
  readonly spots: readonly number[];
  readonly vols: readonly (number | LocalVolatility)[];
  readonly dividends: readonly number[];
  readonly rate: number | Curve;
  /** Symmetric and positive semidefinite, with a unit diagonal. */
  readonly correlation: readonly (readonly number[])[];
}

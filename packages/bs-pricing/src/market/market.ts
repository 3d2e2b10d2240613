import type { Curve } from "./curves/curve";
import type { DividendModel, Dividends } from "./dividends/dividends";
import type { Quanto } from "./quanto";
import type { Vols } from "./volatility/vols";

/** A validated market, with every default filled in. Rates are annual decimals, continuously compounded. */
export interface Market {
  /** The valuation date, as an ISO date. Every time in a validated spec is in years from it. */
  readonly date?: string;
  /** ISO dates, ascending. */
  readonly holidays?: readonly string[];
  readonly names: readonly string[];
  readonly spots: readonly number[];
  readonly vols: readonly Vols[];
  readonly dividends: readonly Dividends[];
  /** Absent if it is `spot`. */
  readonly dividendModel?: DividendModel;
  readonly rate: number | Curve;
  /** `null` for an asset in the payment currency. Absent if all are. */
  readonly quanto?: readonly (Quanto | null)[];
  /** Symmetric and positive semidefinite, with a unit diagonal. */
  readonly correlation: readonly (readonly number[])[];
}

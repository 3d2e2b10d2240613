import type { Curve } from "../curves/curve";

export interface CashDividend {
  /** The ex-date, in years from today. */
  readonly time: number;
  /** In the asset's own currency. */
  readonly amount: number;
}

export interface DividendSchedule {
  readonly yield: number | Curve;
  /** Ascending, after today, and each above zero. */
  readonly cash: readonly CashDividend[];
}

/** Forwards in the asset's own currency. They imply a yield that is constant between their times, and goes on beyond. */
export interface Forwards {
  /** Ascending, after today. */
  readonly times: readonly number[];
  readonly forwards: readonly number[];
}

/** A number is a continuous yield. */
export type Dividends = number | DividendSchedule | Forwards;

/**
 * Under `spot` the vol applies to the whole spot, which drops by each amount, to no less than zero. Under `escrowed` it
 * applies to the spot less the present value of the amounts until the contract's maturity.
 */
export type DividendModel = "spot" | "escrowed";

export function cashOf(dividends: Dividends): readonly CashDividend[] {
  return typeof dividends === "object" && "cash" in dividends ? dividends.cash : [];
}

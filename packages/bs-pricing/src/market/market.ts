/** Volatility against time and spot: `values[t][s]` holds at `times[t]` and `spots[s]`. */
export interface LocalVolatility {
  /** Years from today, ascending. */
  readonly times: readonly number[];
  /** Ascending. */
  readonly spots: readonly number[];
  /** Annual decimals, one row a time. */
  readonly values: readonly (readonly number[])[];
}

/** A validated market, with every default filled in. Rates are annual decimals, continuously compounded. */
export interface Market {
  readonly names: readonly string[];
  readonly spots: readonly number[];
  readonly vols: readonly (number | LocalVolatility)[];
  readonly dividends: readonly number[];
  readonly rate: number;
  /** Symmetric and positive semidefinite, with a unit diagonal. */
  readonly correlation: readonly (readonly number[])[];
}

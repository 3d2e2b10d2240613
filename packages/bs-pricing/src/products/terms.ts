/** A barrier on one asset. Without `monitoringTimes` it is watched continuously. */
export interface Barrier {
  readonly asset: number;
  readonly direction: "down" | "up";
  readonly knock: "out" | "in";
  readonly level: number;
  readonly monitoringTimes?: readonly number[];
}

/** What every option has, whatever it pays. Times are years from today, ascending. */
interface Rights {
  readonly maturity: number;
  readonly exercise: "european" | "american" | "bermudan";
  /** Only for `bermudan`. Maturity counts as one, listed or not. */
  readonly exerciseTimes?: readonly number[];
  /** All `out` or all `in`. */
  readonly barriers?: readonly Barrier[];
  readonly rebate?: number;
}

/** A call or a put on a level made from the spots. */
export interface OptionTerms extends Rights {
  readonly payoff: "basket" | "min" | "max" | "geometric";
  readonly type: "call" | "put";
  readonly strike: number;
  readonly weights: readonly number[];
}

/**
 * What a contract pays, for many scenarios at once: `spots[asset][scenario]` in, one amount a scenario out.
 * The arrays are reused between calls, so neither keep nor change them.
 */
export type CustomPayoff = (spots: readonly Float64Array[]) => ArrayLike<number>;

export interface CustomTerms extends Rights {
  readonly payoff: CustomPayoff;
  /** The contract's size, which sets the floor of the tolerance. @defaultValue the largest spot */
  readonly notional?: number;
}

/** A worst-of autocallable note. Its levels are fractions of `initialLevels`; its last observation is its maturity. */
export interface AutocallableTerms {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  readonly observationTimes: readonly number[];
  readonly autocallLevel: number;
  readonly couponLevel: number;
  readonly coupon: number;
  readonly memory: boolean;
  readonly knockInLevel: number;
}

/** A validated contract as plain data, with every default filled in. */
export type ContractTerms = OptionTerms | CustomTerms | AutocallableTerms;

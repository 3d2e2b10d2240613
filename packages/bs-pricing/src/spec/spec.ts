import type { ContractTerms, CustomPayoff } from "../products/terms";
import type { EngineName, Settings } from "../engines/engine";
import type { Market } from "../market/market";

/** A decimal such as 0.25, or the same as `"25%"`. */
export type Fraction = number | `${number}%`;

/** Volatility against time and spot, one row a time. Linear between its nodes and flat beyond them. */
export interface VolatilityTableSpec {
  readonly times: readonly number[];
  readonly spots: readonly number[];
  readonly values: readonly (readonly Fraction[])[];
}

/** Rates, dividend yields and vols are annual and continuously compounded. */
export interface MarketSpec {
  /** @defaultValue S1, S2, ... */
  readonly names?: readonly string[];
  readonly spots: number | readonly number[];
  /** One an asset, or one for all. */
  readonly vols: Fraction | readonly (Fraction | VolatilityTableSpec)[];
  /** One an asset, or one for all. @defaultValue 0 */
  readonly dividends?: Fraction | readonly Fraction[];
  readonly rate: Fraction;
  /** A matrix, or one number for every pair. Required from two assets. */
  readonly correlation?: Fraction | readonly (readonly Fraction[])[];
}

export interface BarrierSpec {
  /** An index from 0, or a name. May be left out if there is one asset. */
  readonly asset?: number | string;
  readonly direction: "down" | "up";
  readonly knock: "out" | "in";
  readonly level: number;
  /** Without these, monitoring is continuous. */
  readonly monitoringTimes?: readonly number[];
}

/** What every option has, whatever it pays. Times are years from today. */
export interface RightsSpec {
  readonly maturity: number;
  /** @defaultValue "european" */
  readonly exercise?: "european" | "american" | "bermudan";
  /** For `bermudan`. Maturity always counts as one. */
  readonly exerciseTimes?: readonly number[];
  readonly barriers?: readonly BarrierSpec[];
  /** Paid at the touch for `out`, and at maturity if an `in` never knocked. @defaultValue 0 */
  readonly rebate?: number;
}

/** A call or a put on Σ wᵢSᵢ, on the least or the greatest wᵢSᵢ, or on Π Sᵢ^wᵢ. */
export interface OptionSpec extends RightsSpec {
  readonly payoff: "basket" | "min" | "max" | "geometric";
  readonly type: "call" | "put";
  readonly strike: number;
  /** @defaultValue 1 each, or 1/d each for `geometric` */
  readonly weights?: readonly Fraction[];
}

export interface CustomSpec extends RightsSpec {
  readonly payoff: CustomPayoff;
  /** The contract's size, which sets the floor of the tolerance. @defaultValue the largest spot */
  readonly notional?: number;
}

/** A worst-of autocallable note. Its three levels are fractions of `initialLevels`. */
export interface AutocallableSpec {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  readonly observationTimes: readonly number[];
  readonly autocallLevel: Fraction;
  readonly couponLevel: Fraction;
  /** An amount, not a rate. */
  readonly coupon: number;
  /** @defaultValue false */
  readonly memory?: boolean;
  readonly knockInLevel: Fraction;
  /** If given, it must be the last observation. */
  readonly maturity?: number;
}

export interface SolverSpec extends Partial<Omit<Settings, "tolerance">> {
  /** @defaultValue "auto" */
  readonly method?: "auto" | EngineName;
  /** Bound on the error, relative to the price. @defaultValue 1e-3 */
  readonly tolerance?: Fraction;
  /**
   * The spots that a surface must cover, as multiples of each spot: one pair for all, or one an asset.
   * @defaultValue [0.8, 1.2], narrowed to 1 ± 3σ√T where that is smaller
   */
  readonly region?: readonly [Fraction, Fraction] | readonly (readonly [Fraction, Fraction])[];
  /** Dates between today and maturity, in years from today, at which a surface must answer too. */
  readonly keepTimes?: readonly number[];
}

/** What to price, as a user writes it. */
export interface Spec {
  readonly market: MarketSpec;
  readonly contract: OptionSpec | AutocallableSpec | CustomSpec;
  readonly solver?: SolverSpec;
}

export interface SolverSettings extends Settings {
  readonly method: "auto" | EngineName;
  /** Multiples of the spot, one pair an asset. Absent if the default applies. */
  readonly region?: readonly (readonly [number, number])[];
  /** Ascending, after today. */
  readonly keepTimes?: readonly number[];
}

/** A checked spec with its defaults filled in. It is a `Spec` too, and plain JSON unless its payoff is a function. */
export interface ValidSpec {
  readonly market: Market;
  readonly contract: ContractTerms;
  readonly solver: SolverSettings;
}

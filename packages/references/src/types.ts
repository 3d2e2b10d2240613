/** Volatility against time and spot: linear in both between the nodes, and flat beyond them. */
export interface LocalVolatility {
  /** Years from today, ascending. */
  readonly times: readonly number[];
  /** Ascending. */
  readonly spots: readonly number[];
  /** Annual decimals, one row per time. */
  readonly values: readonly (readonly number[])[];
}

/**
 * Interest rates by maturity: continuously compounded zero rates, or discount factors, one for each of `times`. Times
 * are years from today, ascending and above zero. The logarithm of the discount factor is linear between them, from 0
 * today, and the last forward rate goes on beyond them.
 */
export type Curve =
  | { readonly times: readonly number[]; readonly zeroRates: readonly number[]; readonly discountFactors?: undefined }
  | { readonly times: readonly number[]; readonly discountFactors: readonly number[]; readonly zeroRates?: undefined };

/** Implied vols against expiry. Total variance is linear between them, and the last forward variance goes on. */
export interface VolTermStructure {
  /** Years from today, ascending and above zero. */
  readonly times: readonly number[];
  readonly implied: readonly number[];
}

/** Implied vols by expiry and strike. Only the local vol fitted to them is read, and without one they are refused. */
export interface QuotedSmiles {
  readonly times: readonly number[];
  readonly strikes: readonly number[];
  readonly implied: readonly (readonly (number | null)[])[];
  readonly fit?: { readonly localVol: LocalVolatility };
}

export interface CashDividend {
  /** The ex-date, in years from today. It counts if it is after today, and not after maturity. */
  readonly time: number;
  /** In the asset's own currency. */
  readonly amount: number;
}

/**
 * A continuous yield; or a yield and cash amounts; or forwards in the asset's own currency. Forwards imply a yield that
 * is constant between their times, and goes on beyond them.
 */
export type Dividends =
  | number
  | { readonly yield?: number | Curve; readonly cash?: readonly CashDividend[]; readonly forwards?: undefined }
  | { readonly times: readonly number[]; readonly forwards: readonly number[]; readonly cash?: undefined };

/** An asset quoted in another currency. It drifts at `rate` − its yield − `correlation` × its vol × `fxVol`. */
export interface Quanto {
  /** The interest rate of the asset's own currency. */
  readonly rate: number | Curve;
  /** Of the exchange rate, in payment currency per unit of the asset's. */
  readonly fxVol: number;
  /** Between the asset and that exchange rate. */
  readonly correlation: number;
}

/** Rates, yields and vols are annual decimals, continuously compounded. */
export interface Market {
  readonly spots: readonly number[];
  readonly vols: readonly (number | LocalVolatility | VolTermStructure | QuotedSmiles)[];
  /** @defaultValue 0 */
  readonly dividends?: readonly Dividends[];
  /**
   * The spot drops by each cash amount, to no less than zero, before any test on that date. Under `spot` the vol applies
   * to the whole spot. Under `escrowed` it applies to the spot less the value of the amounts until maturity, except for
   * an asset with quoted smiles. @defaultValue "spot"
   */
  readonly dividendModel?: "spot" | "escrowed";
  /** Of the payment currency. */
  readonly rate: number | Curve;
  /** `null` for an asset in the payment currency. @defaultValue all `null` */
  readonly quanto?: readonly (Quanto | null)[];
  /** A positive semidefinite matrix, or one number for every pair. Required from two assets. */
  readonly correlation?: number | readonly (readonly number[])[];
}

/** A barrier on one asset. Without `monitoringTimes` it is watched continuously. */
export interface Barrier {
  readonly asset: number;
  readonly direction: "down" | "up";
  readonly knock: "out" | "in";
  readonly level: number;
  readonly monitoringTimes?: readonly number[];
}

/** What every option has, whatever it pays. Times are years from today. */
export interface Rights {
  readonly maturity: number;
  /** @defaultValue "european" */
  readonly exercise?: "european" | "american" | "bermudan";
  /** Only for `bermudan`. Maturity counts as one, listed or not. */
  readonly exerciseTimes?: readonly number[];
  /** All `out` or all `in`. Touching any one triggers the knock. */
  readonly barriers?: readonly Barrier[];
  /** Paid at the touch for `out`, and at maturity if an `in` never knocked. @defaultValue 0 */
  readonly rebate?: number;
}

/** A call or a put on Σ wᵢSᵢ, the least or greatest wᵢSᵢ, or Π Sᵢ^wᵢ. */
export interface OptionTerms extends Rights {
  readonly payoff: "basket" | "min" | "max" | "geometric";
  readonly type: "call" | "put";
  readonly strike: number;
  /** @defaultValue 1, and for `geometric` one over the number of assets */
  readonly weights?: readonly number[];
}

/** An option that pays any function of the spots. */
export interface CustomTerms extends Rights {
  /** `spots[asset][scenario]` in, one amount per scenario out. The arrays are reused between calls. */
  readonly payoff: (spots: readonly Float64Array[]) => ArrayLike<number>;
  /** The contract's size, which sets the floor of the tolerance. @defaultValue the largest spot */
  readonly notional?: number;
}

/**
 * A note on W, a performance made from each Sᵢ / `initialLevels`ᵢ. Its levels are levels of W, and its last observation
 * is its maturity. A list of levels or amounts has one entry per observation.
 */
export interface AutocallableTerms {
  readonly payoff: "autocallable";
  readonly notional: number;
  readonly initialLevels: readonly number[];
  /** Whether W is the worst performance, the best, or their weighted mean. @defaultValue "min" */
  readonly underlying?: "min" | "max" | "basket";
  /** Only for `basket`. They are divided by their sum. @defaultValue equal */
  readonly weights?: readonly number[];
  readonly observationTimes: readonly number[];
  /** When the amounts fixed at each observation are paid, none before its observation. @defaultValue the observations */
  readonly paymentTimes?: readonly number[];
  /** `null` means no automatic call. */
  readonly autocallLevel: number | null | readonly (number | null)[];
  /** An amount paid with the notional on any call. @defaultValue 0 */
  readonly autocallPremium?: number | readonly number[];
  /** The observations on which the issuer may redeem, and does so when that is cheaper. @defaultValue none */
  readonly callTimes?: readonly number[];
  readonly couponLevel: number | readonly number[];
  readonly coupon: number | readonly number[];
  readonly memory: boolean;
  readonly knockInLevel: number;
  /** When W is tested against `knockInLevel`. The last observation always counts. @defaultValue that one alone */
  readonly knockInTimes?: "continuous" | readonly number[];
  /** The loss after a knock-in is min(`gearing` × (`strike` − W)⁺, 1) of the notional. @defaultValue 1 */
  readonly strike?: number;
  /** @defaultValue 1 / `strike` */
  readonly gearing?: number;
  /** The gain at maturity is `participation` × min((W − 1)⁺, `cap`) of the notional. @defaultValue 0 */
  readonly participation?: number;
  /** @defaultValue none */
  readonly cap?: number;
  /** An amount paid at maturity if the note was neither called nor knocked in. @defaultValue 0 */
  readonly finalPremium?: number;
  /** The amount in the note's memory today. @defaultValue 0 */
  readonly couponsOwed?: number;
  /** Whether the note has knocked in before today. @defaultValue false */
  readonly knockedIn?: boolean;
  /** Added to the rate for discounting only. @defaultValue 0 */
  readonly creditSpread?: number;
}

export type Terms = OptionTerms | CustomTerms | AutocallableTerms;

export interface ReferenceOptions {
  /**
   * The uncertainty wanted, relative to the price or to 0.1% of the contract's size if that is larger.
   * @defaultValue 1e-4
   */
  readonly tolerance?: number;
  /** Multiplies the limit on work, which is counted in operations and at 1 takes up to a minute. @defaultValue 1 */
  readonly effort?: number;
  /** @defaultValue 1 */
  readonly seed?: number;
  /**
   * Refuses every key of the market or the terms that this package does not know. Without it, only the keys that are
   * known to move a price are refused. @defaultValue false
   */
  readonly strict?: boolean;
}

/** A price, and how far it can be trusted. */
export interface Reference {
  readonly price: number;
  /** Absolute: the distance from `price` to the farther bound. `Infinity` where only one bound is known. */
  readonly uncertainty: number;
  readonly lower: number;
  readonly upper: number;
  readonly method: string;
  /** Whether the uncertainty met the tolerance. */
  readonly converged: boolean;
}

/** A reference made by sampling. */
export interface SampledReference extends Reference {
  readonly standardError: number;
  readonly paths: number;
}

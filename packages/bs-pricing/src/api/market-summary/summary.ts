// What `describeMarket` returns. Rates, yields and vols are annual decimals, continuously compounded.
import type { DividendModel } from "../../market/dividends/dividends";
import type { LocalVolatility } from "../../market/volatility/table";

export interface DatedTime {
  /** Years from today. */
  readonly time: number;
  /** The ISO date, if the market has one and the time is a whole number of days from it. */
  readonly date?: string;
}

export interface CurvePoint extends DatedTime {
  readonly zeroRate: number;
  readonly discountFactor: number;
  /** From the point before, or from today. */
  readonly forwardRate: number;
}

export interface ForwardPoint extends DatedTime {
  /** In the measure of the asset's own currency, after any dividend of that date. */
  readonly forward: number;
  /** For a quanto whose drift is the same at every spot: the forward in the payment currency's measure. */
  readonly quantoForward?: number;
}

/** The sizes of fitted less quoted vols. 0.01 is one vol point. */
export interface FitMisses {
  readonly rmsMiss: number;
  readonly worstMiss: number;
}

export interface SmileQuote {
  readonly strike: number;
  readonly quoted: number;
  /** The fitted local vol's implied vol. `null` if the fit left the quote out, as its price is too near a bound. */
  readonly fitted: number | null;
}

export interface ArbitrageQuote extends DatedTime, SmileQuote {
  readonly kind: "spread" | "butterfly" | "calendar";
}

export interface SmileExpiry extends DatedTime, FitMisses {
  readonly forward: number;
  readonly quotes: readonly SmileQuote[];
}

export interface SmilesSummary extends FitMisses {
  readonly kind: "smiles";
  readonly converged: boolean;
  /** Those that have quotes. */
  readonly expiries: readonly SmileExpiry[];
  readonly arbitrage: readonly ArbitrageQuote[];
  readonly localVol: LocalVolatility;
}

export type VolsSummary =
  | { readonly kind: "flat"; readonly vol: number }
  | {
      readonly kind: "term structure";
      /** A forward vol holds from the expiry before, or from today. */
      readonly expiries: readonly (DatedTime & { readonly implied: number; readonly forwardVol: number })[];
    }
  | { readonly kind: "table"; readonly lowest: number; readonly highest: number; readonly localVol: LocalVolatility }
  | SmilesSummary;

export interface AssetSummary {
  readonly name: string;
  readonly spot: number;
  /** Its continuous dividend yield: flat, or a curve. */
  readonly yield: number | readonly CurvePoint[];
  /** Whether the market gives forwards, which imply that yield. */
  readonly yieldIsImplied: boolean;
  /** The cash dividends that are still to come. */
  readonly cash: readonly (DatedTime & { readonly amount: number })[];
  /** The model that applies to them, if there are any. Under quoted smiles it is always `spot`. */
  readonly dividendModel?: DividendModel;
  readonly quanto?: {
    readonly rate: number | readonly CurvePoint[];
    readonly fxVol: number;
    readonly correlation: number;
  };
  /** At the asset's own pillars, expiries and ex-dates, and at the times of the market's `curve`. */
  readonly forwards: readonly ForwardPoint[];
  readonly vols: VolsSummary;
}

export interface PairCorrelation {
  readonly assets: readonly [string, string];
  readonly value: number;
}

export interface CorrelationSummary {
  /** In the order of `assets`. Absent if they are more than a contract may have. */
  readonly matrix?: readonly (readonly number[])[];
  readonly lowest: PairCorrelation;
  readonly highest: PairCorrelation;
  readonly mean: number;
  /** False if the matrix is too large to be checked for positive semidefiniteness. */
  readonly checked: boolean;
}

export interface MarketSummary {
  /** The valuation date. */
  readonly date?: string;
  /** Of the contract, if there is one. */
  readonly maturity?: DatedTime;
  /** The payment currency's rate, if it is flat. */
  readonly rate?: number;
  /** At the pillars and the maturity. With neither, at one year. */
  readonly curve: readonly CurvePoint[];
  /** How many assets the market holds, described or not. */
  readonly marketSize: number;
  readonly assets: readonly AssetSummary[];
  /** Absent for one asset, or if the market has none. */
  readonly correlation?: CorrelationSummary;
  /** Whether every smile's fit converged. */
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

import type { LocalVolatility } from "../table";

/** Black implied vols of European options on one asset, in its own currency. */
export interface QuotedSmiles {
  /** The expiries, in years from today, ascending. */
  readonly times: readonly number[];
  /** Ascending. */
  readonly strikes: readonly number[];
  /** Annual decimals: one row per expiry, and `null` where there is no quote. */
  readonly implied: readonly (readonly (number | null)[])[];
}

/** A local vol that reprices some quotes. */
export interface SmileFit {
  readonly localVol: LocalVolatility;
  /** The implied vols that it gives, where there are quotes. */
  readonly implied: QuotedSmiles["implied"];
  /** Whether the optimizer reached its minimum at every expiry. */
  readonly converged: boolean;
}

export interface FittedSmiles extends QuotedSmiles {
  /** It is used again for as long as `checksum` shows that neither it nor what it was fitted to has changed. */
  readonly fit: SmileFit & { readonly checksum: number };
}

/** A quote that allows arbitrage against the quotes that are not blamed. */
export interface Arbitrage {
  /** Its place among the expiries. */
  readonly expiry: number;
  /** Its place among the strikes. */
  readonly strike: number;
  readonly kind: "spread" | "butterfly" | "calendar";
}

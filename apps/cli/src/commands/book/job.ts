import type { PriceResult } from "@fullgrid/bs-pricing";
import type { Origins } from "../../formats/market/origins";

/** What a job's row says beside its result. No worker is sent it. */
export interface Notes {
  /** Of the market files. */
  readonly warnings: readonly string[];
  readonly origins: Origins;
  /** In the order of the Greeks, if the contract names them. */
  readonly assets?: readonly string[];
}

/** One contract of a book, as plain JSON, so that it can be sent to a thread or to another machine. */
export interface Job {
  readonly id: string;
  /** Changes with anything that could change the result. */
  readonly fingerprint: string;
  /** Not yet validated. Its market has the contract's own assets alone, and no files. */
  readonly spec?: unknown;
  readonly repairCorrelation?: boolean;
  /** Why there is no spec. */
  readonly fault?: string;
  readonly notes?: Notes;
}

/** Bad input is `refused`, and would be again. Anything else that goes wrong has `crashed`, and is worth a retry. */
export type Outcome =
  | { readonly kind: "priced"; readonly result: PriceResult }
  | { readonly kind: "refused" | "crashed"; readonly error: string };

/** Whatever prices jobs: here a pool of threads. */
export interface Executor {
  /** How many jobs it should be given at a time. */
  readonly capacity: number;
  /** Never rejects. */
  readonly run: (job: Job) => Promise<Outcome>;
  /** The fit to the smiles of a market of one asset, or nothing if there is none. Never rejects. */
  readonly fit: (market: unknown) => Promise<unknown>;
  readonly close: () => Promise<void>;
}

import type { PriceResult } from "@fullgrid/bs-pricing";

/** One contract of a book, as plain JSON, so that it can be sent to a thread or to another machine. */
export interface Job {
  readonly id: string;
  /** Changes with anything that could change the result. */
  readonly fingerprint: string;
  /** Not yet validated. */
  readonly spec?: unknown;
  readonly repairCorrelation?: boolean;
  /** Why there is no spec. */
  readonly fault?: string;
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
  readonly close: () => Promise<void>;
}

import { fileURLToPath } from "node:url";
import { type Pool, pool } from "workerpool";

export interface ThreadOptions {
  readonly workers: number;
  /** Typed arrays are freed only when the young heap fills, so a small one keeps them from piling up. */
  readonly youngMegabytes: number;
  readonly workerData?: unknown;
}

/** Threads that run a script which lies beside the command. They start as needed, and one that dies is replaced. */
export function threadsOf(script: string, { workers, youngMegabytes, workerData }: ThreadOptions): Pool {
  return pool(fileURLToPath(new URL(script, import.meta.url)), {
    maxWorkers: workers,
    workerType: "thread",
    workerThreadOpts: { workerData, resourceLimits: { maxYoungGenerationSizeMb: youngMegabytes } },
  });
}

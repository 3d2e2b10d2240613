import { fileURLToPath } from "node:url";
import { type Pool, pool } from "workerpool";

/** Typed arrays are freed only when the young heap fills, so a small one keeps them from piling up. */
const YOUNG_MEGABYTES = 12;

/** Threads that run a script which lies beside the command. They start as needed, and one that dies is replaced. */
export function threadsOf(script: string, workers: number, workerData?: unknown): Pool {
  return pool(fileURLToPath(new URL(script, import.meta.url)), {
    maxWorkers: workers,
    workerType: "thread",
    workerThreadOpts: { workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES } },
  });
}

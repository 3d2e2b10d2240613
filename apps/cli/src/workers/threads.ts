import { fileURLToPath } from "node:url";
import { type Pool, pool } from "workerpool";
import { addressSpaceLimit } from "../io/address-space";
import { warn } from "../io/terminal";
import { CODE_MEGABYTES, shareAddressSpace } from "./share";

/** Typed arrays are freed only when the young heap fills, so a small one keeps them from piling up. */
const YOUNG_MEGABYTES = 12;

/**
 * Threads that run a script which lies beside the command. They start as needed, and one that dies is replaced. A limit
 * on address space may leave the pool's `maxWorkers` below `workers`.
 */
export function threadsOf(script: string, workers: number, workerData?: unknown): Pool {
  const limit = addressSpaceLimit();
  const maxWorkers = limit === undefined ? workers : shareAddressSpace(limit, workers);
  if (maxWorkers < workers) {
    warn(`The limit on address space (ulimit -v) leaves room for only ${maxWorkers} of ${workers} workers.`);
  }
  const resourceLimits = {
    maxYoungGenerationSizeMb: YOUNG_MEGABYTES,
    ...(limit !== undefined && { codeRangeSizeMb: CODE_MEGABYTES }),
  };
  return pool(fileURLToPath(new URL(script, import.meta.url)), {
    maxWorkers,
    workerType: "thread",
    workerThreadOpts: { workerData, resourceLimits },
  });
}

import { fileURLToPath } from "node:url";
import { pool } from "workerpool";
import type { Executor, Outcome } from "./job";

/** Threads start as they are needed, and one that dies is replaced. */
export function threadPool(workers: number): Executor {
  const script = fileURLToPath(new URL("./book-worker.js", import.meta.url));
  const threads = pool(script, { maxWorkers: workers, workerType: "thread" });
  return {
    // A job waits behind each thread, so that none idles while the next is read.
    capacity: 2 * workers,
    async run(job): Promise<Outcome> {
      try {
        return await threads.exec("price", [job]);
      } catch (error) {
        return { kind: "crashed", error: `internal error: ${(error as Error).message}` };
      }
    },
    close: async () => void (await threads.terminate(true)),
  };
}

import { setFlagsFromString } from "node:v8";
import { threadsOf } from "../../workers/threads";
import type { Executor, Outcome } from "./job";

/**
 * With every core pricing, V8's optimizer has none to itself, and left alone it takes as long as the pricing: the heap
 * is so small that full collections come often, and each discards the optimized code of closures.
 */
function spareTheOptimizer(): void {
  setFlagsFromString("--heap-growing-percent=400");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}

export function threadPool(workers: number): Executor {
  spareTheOptimizer();
  const threads = threadsOf("book-worker.js", workers);
  return {
    // No job is left to wait in the pool's own queue, which stalls once a thread has exited.
    capacity: threads.maxWorkers ?? workers,
    async run(job): Promise<Outcome> {
      try {
        return await threads.exec("price", [job]);
      } catch (error) {
        return { kind: "crashed", error: `internal error: ${(error as Error).message.split("\n")[0]}` };
      }
    },
    // Whatever stops the fit stops the price too, which reports it.
    fit: async (market) => threads.exec("fit", [market]).catch(() => undefined),
    close: async () => void (await threads.terminate(true)),
  };
}

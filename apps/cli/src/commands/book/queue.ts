import type { Executor, Job, Outcome } from "./job";
import { openSpool } from "./spool";

export interface Queue {
  /** Of the jobs that are still to be done. Take one out, and its job is skipped. */
  readonly pending: Set<string>;
  /** Whether any contract names its own assets. */
  readonly namesAssets: boolean;
  /** The first warnings of the market files, each once. Every row has all of its own. */
  readonly warnings: readonly string[];
  readonly jobs: () => AsyncGenerator<Job>;
}

/** One slip may give a warning for each asset of a universe, and more would bury the summary. */
const MOST_WARNINGS = 20;

/**
 * Reads the whole book into a temporary file. So the jobs take no memory, and are all known before the results of an
 * earlier run are touched, even if the book comes from a pipe or is edited meanwhile.
 */
export async function enqueue(source: AsyncIterable<Job>): Promise<Queue> {
  const [spool, pending, warnings] = [openSpool<Job>(), new Set<string>(), new Set<string>()];
  let namesAssets = false;
  for await (const job of source) {
    pending.add(job.fingerprint);
    namesAssets ||= job.notes?.assets !== undefined;
    for (const warning of job.notes?.warnings ?? []) if (warnings.size < MOST_WARNINGS) warnings.add(warning);
    spool.add(job);
  }
  async function* jobs(): AsyncGenerator<Job> {
    for await (const job of spool.items()) if (pending.has(job.fingerprint)) yield job;
  }
  return { pending, namesAssets, warnings: [...warnings], jobs };
}

/** Keeps the executor full, and reports each outcome as it comes. */
export async function drain(
  jobs: AsyncGenerator<Job>,
  executor: Executor,
  report: (job: Job, outcome: Outcome) => unknown,
): Promise<void> {
  async function lane(): Promise<void> {
    for await (const job of jobs) {
      const { fault } = job;
      await report(job, fault ? { kind: "refused", error: fault } : await executor.run({ ...job, notes: undefined }));
    }
  }
  await Promise.all(Array.from({ length: executor.capacity }, lane));
}

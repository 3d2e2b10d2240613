import { randomUUID } from "node:crypto";
import { createReadStream, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt } from "../../io/file-error";
import type { Executor, Job, Outcome } from "./job";
import { canonicalJson } from "./jobs";

export interface Queue {
  /** Of the jobs that are still to be done. Take one out, and its job is skipped. */
  readonly pending: Set<string>;
  readonly jobs: () => AsyncGenerator<Job>;
}

/**
 * Reads the whole book into a temporary file. So the jobs take no memory, and are all known before the results of an
 * earlier run are touched, even if the book comes from a pipe or is edited meanwhile.
 */
export async function enqueue(source: AsyncIterable<Job>): Promise<Queue> {
  const path = join(tmpdir(), `fullgrid-${randomUUID()}`);
  const fd = attempt("write to", path, () => openSync(path, "wx+", 0o600));
  // Without a name, the file goes when the process does, however that ends.
  rmSync(path);

  const pending = new Set<string>();
  for await (const job of source) {
    pending.add(job.fingerprint);
    attempt("write to", path, () => writeFileSync(fd, `${canonicalJson(job)}\n`));
  }
  async function* jobs(): AsyncGenerator<Job> {
    const bytes = createReadStream(path, { fd, start: 0, encoding: "utf8" });
    let rest = "";
    for await (const piece of bytes) {
      const lines = (rest + piece).split("\n");
      rest = lines.pop() ?? "";
      yield* lines.map((line) => JSON.parse(line) as Job).filter((job) => pending.has(job.fingerprint));
    }
  }
  return { pending, jobs };
}

/** Keeps the executor full, and reports each outcome as it comes. */
export async function drain(
  jobs: AsyncGenerator<Job>,
  executor: Executor,
  report: (job: Job, outcome: Outcome) => unknown,
): Promise<void> {
  async function lane(): Promise<void> {
    for await (const job of jobs) {
      await report(job, job.fault ? { kind: "refused", error: job.fault } : await executor.run(job));
    }
  }
  await Promise.all(Array.from({ length: executor.capacity }, lane));
}

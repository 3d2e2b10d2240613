import { fork } from "node:child_process";
import { listOf } from "./random-draws";
import type { Draw } from "./draw";
import type { SavedReference } from "./saved-references";
import type { Outcome } from "./trial";

interface ReferenceJob {
  readonly draw: Draw;
  readonly effort: number;
}

interface ProductJob {
  readonly draw: Draw;
  readonly tolerance: number;
  readonly budget: number;
}

export type Job = ReferenceJob | ProductJob;
type Answer<Kind extends Job> = Kind extends ReferenceJob ? SavedReference : Outcome;

/** Shares the jobs among processes, and reports each answer as it comes. */
export async function runJobs<Kind extends Job>(
  jobs: readonly Kind[],
  processes: number,
  report: (job: Kind, answer: Answer<Kind>) => void,
): Promise<void> {
  const queue = jobs.toReversed();
  const work = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const child = fork(new URL("worker.ts", import.meta.url), { serialization: "advanced" });
      let job: Kind | undefined;
      const sendNext = (): void => {
        job = queue.pop();
        if (job) child.send(job);
        else child.disconnect();
      };
      child.on("message", (answer) => {
        if (job) report(job, answer as Answer<Kind>);
        sendNext();
      });
      child.on("exit", () => (job ? reject(new Error(`A process died on ${job.draw.id}.`)) : resolve()));
      sendNext();
    });
  await Promise.all(listOf(Math.min(processes, jobs.length), work));
}

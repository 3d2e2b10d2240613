// Answers the jobs that pool.ts sends, one at a time.
import { setPriority } from "node:os";
import { computeReference } from "./saved-references";
import type { Job } from "./pool";
import { runProduct } from "./trial";

/** References take long and are not timed, so they give way to other work. */
const BACKGROUND = 19;

process.on("message", (job: Job) => {
  if ("effort" in job) setPriority(BACKGROUND);
  process.send?.(
    "effort" in job ? computeReference(job.draw, job.effort) : runProduct(job.draw, job.tolerance, job.budget),
  );
});

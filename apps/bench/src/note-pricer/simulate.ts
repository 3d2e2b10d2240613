import { spawnSync } from "node:child_process";
import { buildPricer, nativePath } from "./build";
import { encodeJob, type Job } from "./encode-job";
import type { Note } from "./note";

export interface Simulation {
  /** `prices[scramble][start]`. */
  readonly prices: readonly (readonly number[])[];
  /** CPU time for the tables. */
  readonly setupSeconds: number;
  /** CPU time for the paths of all scrambles. */
  readonly pathSeconds: number;
}

/** Runs the compiled quasi-Monte Carlo pricer. It shares no code with the engines or with `references`. */
export function simulate(note: Note, job: Job): Simulation {
  const input = encodeJob(note, job);
  const child = spawnSync(buildPricer(), [nativePath("joe-kuo.txt")], { input, encoding: "utf8" });
  if (child.status !== 0) throw new Error(`The note pricer failed: ${child.stderr || (child.error ?? child.signal)}`);
  return JSON.parse(child.stdout) as Simulation;
}

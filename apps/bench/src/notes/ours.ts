import { measureScript } from "../harness";
import type { Note } from "../note-pricer/note";
import type { Spots } from "./cases";
import type { Answer } from "./timed";

export interface Request {
  readonly note: Note;
  /** Absent for today's spots, with the Greeks. */
  readonly scenarios?: readonly Spots[];
  readonly budget: number;
}

export interface OurAnswer extends Answer {
  readonly converged: boolean;
  readonly method: string;
  readonly peakMegabytes: number | null;
}

/** Runs Fullgrid in a process of its own, so that the peak memory is that of this work alone. */
export function timeOurs(request: Request): OurAnswer {
  const child = measureScript(new URL("pricer.ts", import.meta.url), [], { input: JSON.stringify(request) });
  if (child.exitCode !== 0) throw new Error(`Fullgrid failed:\n${child.stderr}`);
  return { ...(JSON.parse(child.stdout) as OurAnswer), peakMegabytes: child.peakMegabytes };
}

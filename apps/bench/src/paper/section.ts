import type { Report } from "../harness";

/** What one experiment adds to the docs. */
export type Findings = Omit<Report, "suite">;

export type Section = () => Findings | Promise<Findings>;

/** Seconds: no run of an experiment should be cut short, however slow the machine. */
export const BUDGET = 3600;

/** One of our figures, with the paper's after it. */
export function beside(ours: string, theirs: string): string {
  return `${ours} (${theirs})`;
}

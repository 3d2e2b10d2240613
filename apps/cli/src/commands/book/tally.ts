import { ExitCode } from "../../exit-code";
import { count, formatSeconds, grouped } from "../../print/numbers";
import type { Row } from "./results";

/** Counts over every row of the results, those of an earlier run included. */
export interface Tally {
  readonly contracts: number;
  /** Rows of an earlier run that still hold. */
  kept: number;
  /** Rows of an earlier run whose contract has changed or gone, or that another build priced. */
  dropped: number;
  priced: number;
  notConverged: number;
  errors: number;
  crashes: number;
  firstError?: string;
}

export function emptyTally(contracts: number): Tally {
  return { contracts, kept: 0, dropped: 0, priced: 0, notConverged: 0, errors: 0, crashes: 0 };
}

export function addRow(tally: Tally, { id, error, converged, fingerprint }: Row): void {
  if (error) tally.firstError ??= id ? `${id}: ${error}` : error;
  tally[error ? "errors" : "priced"]++;
  if (converged === "false") tally.notConverged++;
  if (!fingerprint) tally.crashes++;
}

export function progressOf({ priced, errors, contracts }: Tally): { stage: string; fraction: number } {
  const done = priced + errors;
  const stage = `${grouped(done)} of ${count(contracts, "contract")}${errors > 0 ? `, ${count(errors, "error")}` : ""}`;
  return { stage, fraction: done / contracts };
}

export function summaryOf({ contracts, priced, kept, dropped }: Tally, out: string, seconds: number): string {
  const why = dropped > 0 ? " (changed, gone, or priced by another build)" : "";
  const resumed =
    kept + dropped > 0 ? ` Kept ${count(kept, "row")} of the earlier run, and dropped ${grouped(dropped)}${why}.` : "";
  return `${out} has prices for ${grouped(priced)} of ${count(contracts, "contract")} (${formatSeconds(seconds)}).${resumed}`;
}

export function complaintsOf({ notConverged, errors, firstError }: Tally): string[] {
  const missed = `warning: ${count(notConverged, "contract")} did not reach the tolerance; see "warnings" in each row.`;
  const failed = `error: ${count(errors, "contract")} could not be priced; see "error" in each row. The first is ${firstError}`;
  return [...(notConverged > 0 ? [missed] : []), ...(errors > 0 ? [failed] : [])];
}

export function exitCodeOfBook({ crashes, errors, notConverged }: Tally): ExitCode {
  if (crashes > 0) return ExitCode.failed;
  if (errors > 0) return ExitCode.badInput;
  return notConverged > 0 ? ExitCode.notConverged : ExitCode.done;
}

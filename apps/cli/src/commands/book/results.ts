import { InputError } from "@fullgrid/bs-pricing";
import { existsSync } from "node:fs";
import { recordsOf } from "../../formats/csv/records";
import { csvLine } from "../../formats/csv/write";
import { linesOf, readText } from "../../formats/text/read";
import { writeAtomically } from "../../io/output";
import type { Job, Outcome } from "./job";

export type Row = Readonly<Record<string, string | undefined>>;

/** The fingerprint stands last, so that a row which has it is whole. */
export function columnsOf(greeks: boolean): string[] {
  const sensitivities = greeks ? ["delta", "gamma", "theta"] : [];
  const run = ["method", "seconds", "warnings", "error", "fingerprint"];
  return ["id", "price", "errorEstimate", "converged", ...sensitivities, ...run];
}

export function rowOf({ id, fingerprint }: Job, outcome: Outcome): Row {
  // A crash gets no fingerprint, and so is tried again by --resume.
  if (outcome.kind !== "priced")
    return { id, error: outcome.error, ...(outcome.kind === "refused" && { fingerprint }) };
  const { price, errorEstimate, converged, delta, gamma, theta, method, seconds, warnings } = outcome.result;
  return {
    id,
    price: String(price),
    errorEstimate: String(errorEstimate ?? ""),
    converged: String(converged),
    delta: JSON.stringify(delta),
    gamma: JSON.stringify(gamma),
    theta: String(theta),
    method,
    seconds: seconds.toFixed(3),
    warnings: warnings.join(" "),
    fingerprint,
  };
}

/** Always one line, so that a file that is cut anywhere loses only its last row. */
export function lineOf(row: Row, columns: readonly string[]): string {
  return csvLine(columns.map((column) => (row[column] ?? "").replace(/[\p{Cc}\u2028\u2029]+/gu, " ")));
}

function checkHeader(line: string, path: string, columns: readonly string[]): void {
  if (csvLine(columns).startsWith(line)) return;
  const greeks = columns.includes("delta");
  if (line === csvLine(columnsOf(!greeks))) {
    throw new InputError(`${path} was written ${greeks ? "without" : "with"} --greeks. Resume it in the same way.`);
  }
  throw new InputError(`${path} does not have the header that book writes, so it is left alone. Choose another --out.`);
}

/**
 * Rewrites the results of an earlier run with only the whole rows that `keep` accepts, and returns how many whole
 * rows it dropped. A kill at any point leaves either the old file or the new.
 */
export async function pruneResults(
  path: string,
  columns: readonly string[],
  keep: (row: Row) => boolean,
): Promise<number> {
  const lines = existsSync(path) ? linesOf(readText(path, { encoding: "utf8" })) : [];
  return writeAtomically(path, async (write) => {
    write(csvLine(columns));
    let [headerSeen, dropped] = [false, 0];
    for await (const line of lines) {
      if (!headerSeen) checkHeader(line, path, columns);
      else if (line.endsWith("\n")) {
        const cells = recordsOf(line, ",").at(0)?.cells ?? [];
        const row = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
        if (cells.length === columns.length && keep(row)) write(line);
        else dropped++;
      }
      headerSeen = true;
    }
    return dropped;
  });
}

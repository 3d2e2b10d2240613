import { InputError } from "@fullgrid/bs-pricing";
import { existsSync } from "node:fs";
import { recordsOf } from "../../formats/csv/records";
import { csvLine } from "../../formats/csv/write";
import { explained } from "../../formats/market/origins";
import { linesOf, readText } from "../../formats/text/read";
import { writeAtomically } from "../../io/output";
import type { Job, Outcome } from "./job";

export type Row = Readonly<Record<string, string | undefined>>;

/** The fingerprint stands last, so that a row which has it is whole. */
export function columnsOf(greeks: boolean, namesAssets = false): string[] {
  const sensitivities = greeks ? ["delta", "gamma", "theta", ...(namesAssets ? ["assets"] : [])] : [];
  const run = ["method", "seconds", "warnings", "error", "fingerprint"];
  return ["id", "price", "errorEstimate", "converged", ...sensitivities, ...run];
}

export function rowOf({ id, fingerprint, notes }: Job, outcome: Outcome): Row {
  const explain = (message: string): string => (notes ? explained(message, notes.origins) : message);
  // A crash gets no fingerprint, and so is tried again by --resume.
  if (outcome.kind !== "priced")
    return { id, error: explain(outcome.error), ...(outcome.kind === "refused" && { fingerprint }) };
  const { price, errorEstimate, converged, delta, gamma, theta, method, seconds, warnings } = outcome.result;
  return {
    id,
    price: String(price),
    errorEstimate: String(errorEstimate ?? ""),
    converged: String(converged),
    delta: JSON.stringify(delta),
    gamma: JSON.stringify(gamma),
    theta: String(theta),
    assets: notes?.assets && JSON.stringify(notes.assets),
    method,
    seconds: seconds.toFixed(3),
    warnings: [...(notes?.warnings ?? []), ...warnings.map(explain)].join(" "),
    fingerprint,
  };
}

/** Always one line, so that a file that is cut anywhere loses only its last row. */
export function lineOf(row: Row, columns: readonly string[]): string {
  return csvLine(columns.map((column) => (row[column] ?? "").replace(/[\p{Cc}\u2028\u2029]+/gu, " ")));
}

/** The columns of an earlier run. The book may since have gained or lost contracts that name their assets. */
function columnsIn(line: string, path: string, greeks: boolean): readonly string[] {
  const forms = (withGreeks: boolean): string[][] => [columnsOf(withGreeks), columnsOf(withGreeks, true)];
  const columns = forms(greeks).find((form) => csvLine(form).startsWith(line));
  if (columns) return columns;
  if (forms(!greeks).some((form) => csvLine(form) === line)) {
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
    let earlier: readonly string[] | undefined;
    let dropped = 0;
    for await (const line of lines) {
      if (!earlier) earlier = columnsIn(line, path, columns.includes("delta"));
      else if (line.endsWith("\n")) {
        const cells = recordsOf(line, ",").at(0)?.cells ?? [];
        const row = Object.fromEntries(earlier.map((column, at) => [column, cells[at]]));
        if (cells.length !== earlier.length || !keep(row)) dropped++;
        else write(earlier.length === columns.length ? line : lineOf(row, columns));
      }
    }
    return dropped;
  });
}

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
  /** Sentences to print under the table. */
  readonly note?: string;
}

export function toMarkdown({ columns, rows, note }: Table): string {
  const cells = [columns, ...rows].map((row) => row.map((cell) => String(cell).replaceAll("|", "\\|")));
  const widths = columns.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  const lines = [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line);
  return [lines.join("\n"), ...(note ? [note] : [])].join("\n\n");
}

/** Replaces what stands between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`. */
export function replaceMarked(page: string, name: string, content: string): string {
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  if (start < 0 || end < 0) throw new Error(`The page has no place for this table. Add ${opening} and ${closing}.`);
  return `${page.slice(0, start)}${opening}\n\n${content}\n\n${page.slice(end)}`;
}

function significant(value: number, digits: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.1 ? `${significant(1000 * seconds, 2)} ms` : `${significant(seconds, seconds < 10 ? 2 : 3)} s`;
}

export function formatRatio(ratio: number): string {
  return `${significant(ratio, ratio < 100 ? 2 : 3)}×`;
}

export function formatError(error: number): string {
  return error === 0 ? "0" : error.toExponential(1);
}

export function formatMegabytes(megabytes: number | null): string {
  return megabytes === null ? "–" : `${Math.round(megabytes)} MB`;
}

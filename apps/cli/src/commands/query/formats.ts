import type { BatchValues } from "@fullgrid/bs-pricing";
import { plainValue } from "../../formats/csv/numbers";
import { csvCell, csvLine } from "../../formats/csv/write";
import { cellText, digitsOf } from "../../formats/market/cells/cell";
import type { Layout } from "../../formats/scenarios/layout";
import type { Dialect, ScenarioBatch } from "../../formats/scenarios/read";
import { isRelative, type Notation } from "../../formats/scenarios/spots";

/** A batch whose `faults` now cover every row without a price. */
export interface PricedBatch extends ScenarioBatch {
  readonly values: BatchValues;
}

export interface Format {
  readonly opening: string;
  readonly rows: (batch: PricedBatch) => string;
  /** Stands between the rows of two batches. */
  readonly separator: string;
  readonly closing: string;
}

/** Each result column's title and numbers. The gamma matrix is symmetric, so only its upper half is given. */
function resultColumns(
  names: readonly string[],
  { price, greeks, exercise }: BatchValues,
): [string, ArrayLike<number>][] {
  if (!greeks) return [["price", price]];
  type Column = [string, ArrayLike<number>];
  return [
    ["price", price],
    ...names.map((name, i): Column => [`delta_${name}`, greeks.delta[i]]),
    ...names.flatMap((name, i) =>
      names.slice(i).map((to, k): Column => [`gamma_${name}_${to}`, greeks.gamma[i][i + k]]),
    ),
    ["theta", greeks.theta],
    ...(exercise ? [["exercise", exercise] satisfies Column] : []),
  ];
}

/** A spot written in a local style is rewritten, so that the whole output has one. A move stays a move. */
function spotCell(cell: string, spot: number, notation: Notation): string {
  if (!isRelative(cell, notation)) return `${spot}`;
  const text = cellText(cell);
  return csvCell(digitsOf(text).replace(",", ".").replace("−", "-") + (text.includes("%") ? "%" : ""));
}

/** A row's own cells. */
function inputCells(
  { layout: { titles }, notations }: Dialect,
  assetAt: readonly number[],
  batch: PricedBatch,
  row: number,
): string {
  const { cells } = batch.records[row];
  let line = "";
  for (let at = 0; at < titles.length; at++) {
    const cell = cells[at] ?? "";
    const spot = assetAt[at] < 0 ? NaN : batch.spots[assetAt[at]][row];
    line += `${Number.isNaN(spot) ? csvCell(cell) : plainValue(cell) === spot ? cell : spotCell(cell, spot, notations[assetAt[at]])},`;
  }
  return line;
}

/** `example` is any result of the query, to show which columns it has. */
export function csvFormat(dialect: Dialect, names: readonly string[], example: BatchValues): Format {
  const { layout } = dialect;
  const added = [...resultColumns(names, example).map(([title]) => title), "error"];
  const titles = layout.titles.map((title) => (added.includes(title) ? `input_${title}` : title));
  const assetAt = titles.map((_, at) => layout.columns.indexOf(at));
  return {
    opening: csvLine([...titles, ...added]),
    rows(batch) {
      const columns = resultColumns(names, batch.values).map(([, values]) => values);
      let text = "";
      for (let row = 0; row < batch.records.length; row++) {
        const fault = batch.faults.get(row);
        text += inputCells(dialect, assetAt, batch, row);
        for (const column of columns) text += fault === undefined ? `${column[row]},` : ",";
        text += fault === undefined ? "\n" : csvLine([fault]);
      }
      return text;
    },
    separator: "",
    closing: "",
  };
}

function jsonRow(titles: readonly string[], { records, spots, faults, values }: PricedBatch, row: number): unknown {
  const at = (column: ArrayLike<number>): number => column[row];
  const { line, cells } = records[row];
  const input = Object.fromEntries(titles.map((title, column) => [title, cells[column] ?? ""]));
  const error = faults.get(row) ?? null;
  const { price, greeks, exercise } = values;
  const more = greeks && {
    delta: greeks.delta.map(at),
    gamma: greeks.gamma.map((columns) => columns.map(at)),
    theta: at(greeks.theta),
    exercise: exercise && at(exercise) === 1,
  };
  return { line, input, spots: spots.map(at), ...(error ? { price: null } : { price: at(price), ...more }), error };
}

/** One JSON list, written as it grows. */
export function jsonFormat({ titles }: Layout): Format {
  // An object would keep only the last of the columns that share a title.
  const keys = titles.map((title, at) => (titles.indexOf(title) === at ? title : `${title || "column"}_${at + 1}`));
  return {
    opening: "[",
    rows: (batch) => batch.records.map((_, row) => `\n${JSON.stringify(jsonRow(keys, batch, row))}`).join(","),
    separator: ",",
    closing: "\n]\n",
  };
}

import type { NumberStyle } from "../../csv/numbers";
import type { CsvRecord } from "../../csv/records";
import { type Cell, cellText, digitsOf, isMissing, isQuantity } from "../cells/cell";
import { isDateText } from "../cells/dates";

/** For each asset, the assets that it shares a contract with, itself included. */
export type Partners = ReadonlyMap<string, ReadonlySet<string>>;

/** The correlations that a run needs. Until the file is open, it is not known whether it names its assets. */
export interface WantedPairs {
  readonly byName: Partners;
  /** By the index in the market, as text. */
  readonly byPosition: Partners;
}

/** What was kept of a file of correlations. */
export interface CorrelationSource {
  readonly named: boolean;
  /** Its assets in order, as keys. Empty for a file of pairs. */
  readonly order: readonly string[];
  /** Whether nothing was skipped. */
  readonly whole: boolean;
  /** Whether the two cells of a pair stand across a diagonal, so that they can be repaired if they differ. */
  readonly isMatrix: boolean;
  /** Whether it is a triangle of numbers alone, without its diagonal. */
  readonly lacksDiagonal?: boolean;
  /** Every cell for one asset's row and another's column. */
  readonly cellsAt: (row: string, column: string) => readonly Cell[];
  readonly has: (key: string) => boolean;
  /** The header of the values, and the first of them, which show their unit. */
  readonly title: string;
  readonly sample: readonly Cell[];
  readonly style: NumberStyle;
}

/** Rows that show the layout, and cells that show the unit. */
export const SAMPLE = { rows: 60, cells: 200 };

/** Tickers may be numbers, such as 7203 or 0700. No correlation looks like those, even in percent. */
export function isName(cell: string): boolean {
  const text = cellText(cell);
  return !isMissing(text) && (!isQuantity(text) || (/^(0\d+|\d{3,})$/.test(text) && text !== "100"));
}

export function isValue(cell: string): boolean {
  return !isMissing(cellText(cell)) && !isName(cell);
}

export function isUnity(cell: string): boolean {
  return /^\+?(1|100)([.,]0*)?$/.test(digitsOf(cellText(cell)));
}

/** The columns of a row that hold names. */
export function nameColumnsOf({ cells }: CsvRecord): number[] {
  return cells.flatMap((cell, at) => (isName(cell) && !isDateText(cellText(cell)) ? [at] : []));
}

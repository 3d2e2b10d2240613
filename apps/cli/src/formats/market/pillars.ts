import { InputError, type Time } from "@fullgrid/bs-pricing";
import { type Cell, placeOf, quoted, refuseAt } from "./cells/cell";
import { type Pillar, readTimes } from "./cells/times";
import type { TableReading } from "./table/reading";
import type { Series } from "./table/series";

/** A value with the cell that it came from. */
export interface Entry {
  readonly value: number;
  readonly cell: Cell;
}

/** The most years that vols, dividends and forwards usually cover. Whole numbers beyond it may be days. */
export const LONGEST_QUOTE = 20;

/** Values closer than this agree. */
const ROUNDOFF = 1e-12;

/** Keeps one entry for a key. `what` is that for which two entries would both stand. */
export function putOnce<Key, Item extends Entry>(entries: Map<Key, Item>, key: Key, entry: Item, what: string): void {
  const earlier = entries.get(key);
  if (!earlier) entries.set(key, entry);
  else if (Math.abs(earlier.value - entry.value) > ROUNDOFF) {
    const other = `${quoted(earlier.cell)} at ${placeOf(earlier.cell)}`;
    refuseAt(entry.cell, `${quoted(entry.cell)} disagrees with ${other}, for the same ${what}. Keep one.`);
  }
}

/** The same for 12M as for 1Y, and for 0.25 as for 3/12. */
export function timeKey({ years }: Pillar): number {
  return Number(years.toFixed(9));
}

export function requireValues(cells: readonly Cell[], { asset }: TableReading): void {
  if (cells.length === 0)
    throw new InputError(`it has no value${asset ? ` for ${asset.name}` : ""}. Fill in at least one.`);
}

/** The values of a series in the order of their times, each time once. */
export function inOrder(
  series: Series,
  values: readonly number[],
  reading: TableReading,
  longest = LONGEST_QUOTE,
): { times: Time[]; values: number[] } {
  const { cell, cells } = series.values;
  if (!series.times)
    refuseAt(cell, 'no column holds the times. Add one with a header such as "Tenor", "Expiry" or "Ex-date".');
  const entries = new Map<number, Entry & Pillar>();
  readTimes(series.times, reading, longest).forEach((pillar, at) => {
    putOnce(entries, timeKey(pillar), { ...pillar, value: values[at], cell: cells[at] }, "time");
  });
  const ascending = [...entries.values()].sort((a, b) => a.years - b.years);
  return { times: ascending.map(({ time }) => time), values: ascending.map(({ value }) => value) };
}

/** The one value of a series that has no times. */
export function onlyValue({ values: { cells } }: Series, values: readonly number[]): number {
  const entries = new Map<string, Entry>();
  values.forEach((value, at) => putOnce(entries, "", { value, cell: cells[at] }, "asset, with no column of times"));
  return values[0];
}

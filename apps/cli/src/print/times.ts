import type { DatedTime } from "@fullgrid/bs-pricing";
import { type Column, textColumn } from "./table";

/** Its date if it has one, and otherwise such as "0.25 y". */
export function formatWhen({ time, date }: DatedTime): string {
  return date ?? `${Number(time.toPrecision(4))} y`;
}

/** The first columns of a table with one row per time: the dates if any has one, and the years. */
export function timeColumns(times: readonly DatedTime[], title = "Date"): Column[] {
  const years = { title: "Years", cells: times.map(({ time }) => time.toFixed(4)) };
  const dates = times.map(({ date }) => date ?? "");
  return dates.some(Boolean) ? [textColumn(title, dates), years] : [years];
}

/** Times that agree to this many decimals of a year differ by rounding alone. */
const SAME_TIME_DECIMALS = 8;

/** Finds the entry of a time. */
export function byTime<Entry extends DatedTime>(entries: readonly Entry[]): (time: number) => Entry | undefined {
  const known = new Map(entries.map((entry) => [entry.time.toFixed(SAME_TIME_DECIMALS), entry]));
  return (time) => known.get(time.toFixed(SAME_TIME_DECIMALS));
}

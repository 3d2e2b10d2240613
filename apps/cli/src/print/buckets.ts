import { dateOfTime, type Market, type RiskReport } from "@fullgrid/bs-pricing";
import { formatLike } from "./numbers";
import { table, textColumn } from "./table";
import { formatWhen } from "./times";

interface Buckets {
  readonly title: string;
  /** None for a flat input, which has one value. */
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** Vega by expiry and rho by pillar, if the report has them. */
export function bucketTables(market: Market, report: RiskReport): string[] {
  const { vegaBuckets, vegaBucketTimes = [], rhoBuckets, rhoBucketTimes = [] } = report;
  if (!vegaBuckets || !rhoBuckets) return [];
  const vegas = vegaBuckets.map((values, i) => ({ title: market.names[i], times: vegaBucketTimes[i], values }));
  return [
    bucketTable("Vega by expiry", vegas, market),
    bucketTable("Pillar", [{ title: "Rho", times: rhoBucketTimes, values: rhoBuckets }], market),
  ];
}

/** One row for each time that any column has, and their totals below. */
function bucketTable(title: string, columns: readonly Buckets[], market: Market): string {
  const times = [...new Set(columns.flatMap((column) => column.times))].sort((a, b) => a - b);
  const labels = times.map((time) => formatWhen({ time, date: dateOfTime(time, market) }));
  const totals = columns.map(({ values }) => values.reduce((sum, value) => sum + value, 0));
  const format = formatLike([...totals, ...columns.flatMap(({ values }) => values)]);
  const cellsOf = (column: Buckets): string[] =>
    times.map((time) => column.times.indexOf(time)).map((at) => (at < 0 ? "" : format(column.values[at])));
  return table([
    textColumn(title, [...labels, "Total"]),
    ...columns.map((column, at) => ({ title: column.title, cells: [...cellsOf(column), format(totals[at])] })),
  ]);
}

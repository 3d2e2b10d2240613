import type { LocalVolatility, VolsSummary } from "@fullgrid/bs-pricing";
import { line, ruleX } from "@observablehq/plot";
import { formatWhen } from "../../print/times";
import { formatYears, rangeOf } from "../marks";
import { figure, MOST_SERIES, seriesColour, type Size } from "./figure";

/** The least that is drawn, as multiples of the spot: a price depends on the vols well beyond a narrow region. */
const LEAST_SPAN = [0.6, 1.4];

type Point = [spot: number, vol: number];

interface Row {
  readonly row: number;
  readonly time: number;
  readonly label: string;
}

interface Skew {
  readonly title: string;
  readonly spot: number;
  readonly vols: Extract<VolsSummary, { localVol: unknown }>;
  /** Further spots that must be in view. */
  readonly spots: readonly number[];
}

/** For each local vol, its value against the spot at a few of its times. All have one scale, to be compared. */
export function skewFigures(skews: readonly Skew[], maturity: number, size: Size): HTMLElement[] {
  const drawings = skews.map(({ title, spot, vols, spots }) => {
    const inView = [...spots, ...LEAST_SPAN.map((multiple) => multiple * spot)];
    const span = [Math.min(...inView), Math.max(...inView)];
    const rows = rowsToDraw(labelledRows(vols), maturity);
    return { title, spot, span, rows, lines: rows.map(({ row }) => pointsOf(vols.localVol, row, span)) };
  });
  const drawn = Float64Array.from(drawings.flatMap(({ lines }) => lines.flat().map(([, vol]) => vol)));
  return drawings.map(({ title, spot, span, rows, lines }) =>
    figure({
      title,
      size,
      x: { label: "Spot", domain: span },
      range: rangeOf(drawn),
      marks: [
        ruleX([spot], { strokeOpacity: 0.2 }),
        ...lines.map((points, at) => line(points, { stroke: seriesColour(at), strokeWidth: 1.75, className: "skew" })),
      ],
      series: rows.length > 1 ? rows.map(({ label }, at) => [label, seriesColour(at)]) : [],
    }),
  );
}

/** A fit is constant from one expiry to the next, so its lines are named after the expiries. */
function labelledRows({ localVol: { times }, ...vols }: Skew["vols"]): Row[] {
  if (vols.kind === "table") return times.map((time, row) => ({ row, time, label: formatYears(time) }));
  return vols.expiries.map((expiry) => ({
    row: times.findLastIndex((time) => time <= expiry.time),
    time: expiry.time,
    label: `to ${formatWhen(expiry)}`,
  }));
}

/** The first row, the last that bears on the contract, and some evenly between them. */
function rowsToDraw(rows: readonly Row[], maturity: number): Row[] {
  const last = Math.min(rows.findLastIndex(({ time }) => time < maturity) + 1, rows.length - 1);
  return [
    ...new Set(Array.from({ length: MOST_SERIES }, (_, at) => rows[Math.round((at * last) / (MOST_SERIES - 1))])),
  ];
}

/** A row's nodes within a span, and its values at the two ends. It is linear between nodes, and flat beyond them. */
function pointsOf({ spots, values }: LocalVolatility, row: number, [from, to]: readonly number[]): Point[] {
  const vols = values[row];
  const pointAt = (spot: number): Point => {
    const above = spots.findIndex((node) => node >= spot);
    if (above <= 0) return [spot, vols[above === 0 ? 0 : vols.length - 1]];
    const share = (spot - spots[above - 1]) / (spots[above] - spots[above - 1]);
    return [spot, vols[above - 1] + share * (vols[above] - vols[above - 1])];
  };
  return [from, ...spots.filter((spot) => spot > from && spot < to), to].map(pointAt);
}

import type { LocalVolatility } from "@fullgrid/bs-pricing";
import { line, ruleX } from "@observablehq/plot";
import { formatYears, rangeOf } from "../marks";
import { figure, MOST_SERIES, seriesColour, type Size } from "./figure";

/** The least that is drawn, as multiples of the spot: a price depends on the vols well beyond a narrow region. */
const LEAST_SPAN = [0.6, 1.4];

type Point = [spot: number, vol: number];

export interface Skew {
  readonly title: string;
  readonly spot: number;
  readonly localVol: LocalVolatility;
  /** Further spots that must be in view. */
  readonly spots: readonly number[];
}

/** For each local vol, its value against the spot at a few of its times. All have one scale, to be compared. */
export function skewFigures(skews: readonly Skew[], maturity: number, size: Size): HTMLElement[] {
  const drawings = skews.map(({ title, spot, localVol, spots }) => {
    const inView = [...spots, ...LEAST_SPAN.map((multiple) => multiple * spot)];
    const span = [Math.min(...inView), Math.max(...inView)];
    const rows = rowsToDraw(localVol.times, maturity);
    const times = rows.map((row) => localVol.times[row]);
    return { title, spot, span, times, lines: rows.map((row) => pointsOf(localVol, row, span)) };
  });
  const drawn = Float64Array.from(drawings.flatMap(({ lines }) => lines.flat().map(([, vol]) => vol)));
  return drawings.map(({ title, spot, span, times, lines }) =>
    figure({
      title,
      size,
      x: { label: "Spot", domain: span },
      range: rangeOf(drawn),
      marks: [
        ruleX([spot], { strokeOpacity: 0.2 }),
        ...lines.map((points, at) => line(points, { stroke: seriesColour(at), strokeWidth: 1.75, className: "skew" })),
      ],
      series: times.length > 1 ? times.map((time, at) => [formatYears(time), seriesColour(at)]) : [],
    }),
  );
}

/** The first row, the last that bears on the contract, and some evenly between them. */
function rowsToDraw(times: readonly number[], maturity: number): number[] {
  const last = Math.min(times.findLastIndex((time) => time < maturity) + 1, times.length - 1);
  return [...new Set(Array.from({ length: MOST_SERIES }, (_, at) => Math.round((at * last) / (MOST_SERIES - 1))))];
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

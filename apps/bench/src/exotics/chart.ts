import { renderChart } from "../paper/plot";

/** In the order of a panel's curves. */
const METHODS = ["Fullgrid, one solve", "Bumped Monte Carlo", "Conditional Monte Carlo"];
const COLOURS = ["#0969da", "#d1600a", "#24292f"];

type Curve = readonly { readonly x: number; readonly y: number }[];

export interface Panel {
  readonly title: string;
  /** A spot to mark with a dashed line. */
  readonly level: number;
  readonly curves: readonly [ours: Curve, plain: Curve, conditional: Curve];
}

const MARKS = [
  { type: "line", strokeWidth: 2 },
  { type: "circle", size: 18, opacity: 1 },
  { type: "point", size: 70, strokeWidth: 1, opacity: 1 },
] as const;

/** The panels in two columns, as SVG. */
export function chartOf(panels: readonly Panel[]): Promise<string> {
  const x = {
    field: "x",
    type: "quantitative",
    title: "Spot of the first asset",
    scale: { zero: false, nice: false },
  } as const;
  const y = { field: "y", type: "quantitative", title: null, scale: { zero: false } } as const;
  const color = {
    field: "method",
    type: "nominal",
    title: null,
    scale: { domain: METHODS, range: COLOURS },
    legend: { orient: "top" },
  } as const;
  return renderChart({
    columns: 2,
    concat: panels.map(({ title, level, curves }) => ({
      title,
      width: 360,
      height: 200,
      layer: [
        {
          data: { values: [{ x: level }] },
          mark: { type: "rule", strokeDash: [4, 4], color: "gray" },
          encoding: { x },
        },
        ...curves.map((curve, k) => ({
          data: { values: curve.map((point) => ({ ...point, method: METHODS[k] })) },
          mark: MARKS[k],
          encoding: { x, y, color },
        })),
      ],
    })),
  });
}

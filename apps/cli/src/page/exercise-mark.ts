import { contour, type Markish } from "@observablehq/plot";
import type { Slice } from "./slice";

/** Cells added on every side. A contour closes along the edge of its grid, and the frame is no exercise boundary. */
const BORDER = 2;

/** The region of early exercise, tinted, and its boundary. */
export function exerciseMark(
  { size, exercise }: Slice,
  { x1, x2, y1, y2 }: Readonly<Record<"x1" | "x2" | "y1" | "y2", number>>,
  smooth: boolean,
): Markish {
  const side = size + 2 * BORDER;
  const inner = (cell: number): number => Math.min(size - 1, Math.max(0, cell - BORDER));
  const cells = new Float64Array(side * side).map(
    (_, at) => exercise[inner(Math.floor(at / side)) * size + inner(at % side)],
  );
  const [beside, above] = [x2 - x1, y2 - y1].map((span) => (span * BORDER) / size);
  return contour(cells, {
    width: side,
    height: side,
    x1: x1 - beside,
    x2: x2 + beside,
    y1: y1 - above,
    y2: y2 + above,
    clip: true,
    thresholds: [0.5],
    blur: smooth ? 1 : 0,
    stroke: "var(--exercise)",
    strokeWidth: 2.5,
    fill: "white",
    fillOpacity: 0.25,
    className: "exercise",
  });
}

import type { ContinuousBarrier, Points } from "../../contract/event";
import { indicesWhere, pickPoints } from "../../contract/points";
import { coordinatesOf } from "../evaluate";
import type { Field } from "../field";

/** A line stops this many nodes short of an axis's end, where the stencils are lopsided. */
const END_NODES = 1;
/** And it goes at most this share of the way to a barrier. */
const TOWARD_BARRIER = 0.8;

/** A straight line in the spots from each of some points: `spots + distance · direction`. */
export interface Lines extends Points {
  /** `directions[asset][point]`. */
  readonly directions: readonly Float64Array[];
  /** The distance along each over which the solver blurs an exercise boundary. */
  readonly widths: Float64Array;
  /** The cost of waiting at the start of each. */
  readonly costs: Float64Array;
}

export function pickLines(lines: Lines, chosen: readonly number[]): Lines {
  const [widths, costs, ...directions] = pickPoints(
    { ...lines, spots: [lines.widths, lines.costs, ...lines.directions] },
    chosen,
  ).spots;
  return { ...pickPoints(lines, chosen), directions, widths, costs };
}

export function pointsAlong({ count, spots, directions }: Lines, distances: ArrayLike<number>): Points {
  const along = (column: Float64Array, asset: number): Float64Array => {
    const moved = new Float64Array(count);
    for (let point = 0; point < count; point++)
      moved[point] = column[point] + distances[point] * directions[asset][point];
    return moved;
  };
  return { count, spots: spots.map(along) };
}

/** The distances, each cut to where its line leaves a field's grid or nears one of the barriers. */
export function withinField(
  field: Field,
  barriers: readonly ContinuousBarrier[],
  lines: Lines,
  distances: Float64Array,
): Float64Array {
  const [from, to] = [lines, pointsAlong(lines, distances)].map((points) => coordinatesOf(field, points));
  const cut = distances.slice();
  field.axes.forEach(({ start, step, size }, k) => {
    if (size === 1) return;
    const [first, last] = [start + END_NODES * step, start + (size - 1 - END_NODES) * step];
    for (const point of indicesWhere(lines.count, (point) => to[k][point] < first || to[k][point] > last)) {
      const move = to[k][point] - from[k][point];
      if (move !== 0)
        cut[point] = Math.min(cut[point], (distances[point] * ((move < 0 ? first : last) - from[k][point])) / move);
    }
  });
  for (const { asset, level } of barriers) {
    for (let point = 0; point < lines.count; point++) {
      const room = (level - lines.spots[asset][point]) / lines.directions[asset][point];
      if (room > 0) cut[point] = Math.min(cut[point], TOWARD_BARRIER * room);
    }
  }
  return cut.map((distance) => Math.max(distance, 0));
}

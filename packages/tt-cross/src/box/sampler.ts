import { checkedValues, type Meter } from "../sources/meter";
import type { Task } from "../task";
import type { Axis } from "./axis";
import type { AsyncBoxFunction } from "./types";

/** Asks a real function for its values anywhere in its box, within the budget. */
export class Sampler {
  constructor(
    private readonly f: AsyncBoxFunction,
    private readonly meter: Meter,
    private readonly batchSize: number,
  ) {}

  *at(points: readonly Float64Array[]): Task<Float64Array> {
    const values = new Float64Array(points.length);
    this.meter.require(points.length);
    for (let start = 0; start < points.length; start += this.batchSize) {
      const batch = points.slice(start, start + this.batchSize);
      this.meter.spend(batch.length);
      const answer = yield this.f(flatten(batch), batch.length);
      values.set(
        checkedValues(answer, batch.length, (place) => batch[place], "point"),
        start,
      );
    }
    return this.meter.see(values);
  }

  /**
   * The worst error of interpolating along one axis alone, on the lines through some points: at those points, and
   * midway between all nodes. It tells which axis lacks nodes, which the error of the whole train cannot.
   */
  *errorAlong(axis: Axis, mode: number, through: readonly Float64Array[]): Task<number> {
    const fine = axis.refined().nodes;
    const lines = through.map((point) => [...fine, point[mode]]);
    const values = yield* this.at(lines.flatMap((line, place) => line.map((x) => through[place].with(mode, x))));
    const weights = new Float64Array(axis.size);
    let worst = 0;
    lines.forEach((line, place) => {
      const onLine = values.subarray(place * line.length);
      line.forEach((x, at) => {
        axis.writeLagrange(x, weights);
        const interpolated = weights.reduce((sum, weight, node) => sum + weight * onLine[2 * node + 1], 0);
        worst = Math.max(worst, Math.abs(interpolated - onLine[at]));
      });
    });
    return worst;
  }
}

export function flatten(points: readonly Float64Array[]): Float64Array {
  const flat = new Float64Array(points.length * (points[0]?.length ?? 0));
  points.forEach((point, place) => flat.set(point, place * point.length));
  return flat;
}

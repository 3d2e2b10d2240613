import { blendSlices, type Core, maxRankOf } from "@fullgrid/tt-core";
import type { Points } from "../contract/event";
import { forEachBlock } from "../contract/points";
import type { Model } from "../model/model";
import { addScaled, dot } from "../numerics/vectors";
import type { Axis, Field } from "./field";
import { stencilsOn } from "./stencils";

/** Numbers in a block's vectors. Large blocks put more points in each matrix product; small ones stay in cache. */
const BLOCK_ENTRIES = 2 ** 18;

/** A field's value at each point, by 8-point Lagrange interpolation; today's, if it covers every date. O(d r²) each. */
export function fieldValues(field: Field, points: Points): Float64Array {
  const cores = todaysCoresOf(field);
  const rank = maxRankOf({ cores });
  const values = new Float64Array(points.count);
  const size = Math.min(Math.ceil(BLOCK_ENTRIES / Math.max(rank, 16)), points.count);
  const buffers = [new Float64Array(size * rank), new Float64Array(size * rank)];
  forEachBlock(points, size, (block, start) => {
    const coordinates = coordinatesOf(field, block);
    let vectors: Float64Array | undefined;
    for (let axis = cores.length - 1; axis >= 0; axis--) {
      const results = [axis === 0 ? values.subarray(start) : buffers[axis % 2]];
      blendSlices(cores[axis], "right", stencilsOn(field.axes[axis], coordinates[axis], 0), [{ vectors, results }]);
      vectors = results[0];
    }
  });
  addClaim(values, field, points);
  return values;
}

/** One core per axis, for today if the field covers every date. */
export function todaysCoresOf({ train, timeAxis }: Field): readonly Core[] {
  return timeAxis ? coresAt(train.cores, timeAxis, 0) : train.cores;
}

/** Each field's value at each point. */
export function continuationAt(fields: readonly Field[], points: Points): Float64Array[] {
  return fields.map((field) => fieldValues(field, points));
}

/**
 * A field that covers every date, as it stands `time` years after the date of the field and of the model. Any other
 * field is returned as it is.
 */
export function fieldAtTime(field: Field, time: number, model: Model): Field {
  const { timeAxis, projection } = field;
  if (!timeAxis) return field;
  const maturity = Math.max(timeAxis.start, timeAxis.start + (timeAxis.size - 1) * timeAxis.step);
  const { logShifts, factor } = curveAdjustment(model, time, maturity);
  return {
    axes: field.axes.map((axis, k) => ({ ...axis, start: axis.start - dot(projection[k], logShifts) })),
    projection,
    train: { cores: coresAt(field.train.cores, timeAxis, time, factor) },
    cash: field.cash / model.discount(0, time),
    shares: field.shares.map((share, asset) => share * Math.exp(model.dividendYield(asset, 0, time) * time)),
  };
}

/**
 * A train with a time axis holds the value under the mean rates until maturity. Under the rates themselves a European
 * value is that times `factor`, read where each log-spot is higher by its shift, so that the forwards are the same.
 */
export function curveAdjustment(model: Model, time: number, maturity: number): { logShifts: number[]; factor: number } {
  const excess = (meanOver: (from: number, to: number) => number): number =>
    (meanOver(time, maturity) - meanOver(0, maturity)) * (maturity - time);
  return {
    logShifts: model.spots.map((_, asset) => excess((from, to) => model.carry(asset, from, to))),
    factor: Math.exp(-excess((from, to) => model.rate(from, to))),
  };
}

/** The points' coordinates on each axis of a field. */
export function coordinatesOf({ projection }: Field, { count, spots }: Points): Float64Array[] {
  const logs = spots.map((column) => {
    const log = new Float64Array(count);
    for (let point = 0; point < count; point++) log[point] = Math.log(column[point]);
    return log;
  });
  return projection.map((row) => {
    const coordinates = new Float64Array(count);
    row.forEach((factor, asset) => addScaled(coordinates, factor, logs[asset]));
    return coordinates;
  });
}

/** Adds the part of a field that lies outside its train: `cash + Σ sharesᵢ·Sᵢ`. */
export function addClaim(values: Float64Array, { cash, shares }: Field, { spots }: Points): void {
  for (let point = 0; point < values.length; point++) values[point] += cash;
  shares.forEach((share, asset) => addScaled(values, share, spots[asset]));
}

function coresAt([timeCore, first, ...rest]: readonly Core[], axis: Axis, time: number, scale = 1): Core[] {
  const vector = new Float64Array(timeCore.right);
  blendSlices(timeCore, "left", stencilsOn(axis, Float64Array.of(time), 0), [{ results: [vector] }]);
  // (a) × (a, i, b) → (1, i, b)
  const data = new Float64Array(first.size * first.right);
  vector.forEach((factor, a) => addScaled(data, scale * factor, first.data.subarray(a * data.length)));
  return [{ ...first, left: 1, data }, ...rest];
}

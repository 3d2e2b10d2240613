import type { TensorTrain } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { FibreBlock } from "@fullgrid/tt-cross";
import { rampUp, REACH, stepUp } from "../../../contract/smoothing";
import { accumulate, dot } from "../../../numerics/vectors";
import { stepsOf } from "../asset/axis";
import { volOver } from "../asset/span";
import type { Grid } from "../step/grid";
import type { Parts } from "../step/states";
import type { Task } from "../task/task";
import { sumOver } from "./cross";
import type { Profile, Rise } from "./profile";
import type { Scene } from "./scene";

/** A profile against W = Σ scales[axis] × spot, less `lift` times the vol of W. */
export interface SumProfile {
  readonly profile: Profile;
  readonly scales: readonly number[];
  readonly lift: number;
}

/** A profile's value by a cross. Its kinks and jumps are averaged over each point's own cell. */
export function crossSum(
  { task, grid, ranks, cross }: Scene,
  own: number,
  { profile, scales, lift }: SumProfile,
  parts: Parts,
): TensorTrain {
  const { base, rises } = profile;
  const used = parts.flatMap((part, state) =>
    part && [base, ...rises].some(({ weights }) => weights[state] !== 0) ? [{ part, state }] : [],
  );
  const amounts = grid.axes.map(({ nodes }, axis) => nodes.map((x) => scales[axis] * Math.exp(x)));
  const squares = grid.axes.map((each, axis) => stepsOf(each).map((step, node) => (step * amounts[axis][node]) ** 2));
  const volsOf = lift === 0 ? undefined : volsOfSum(task, grid, amounts);
  const scratch = createScratch();
  const fibres = (block: FibreBlock, out: Float64Array): void => {
    const count = block.outer.count * block.size * block.inner.count;
    const levels = sumOver(block, amounts, scratch(count, 0));
    const squaredWidths = sumOver(block, squares, scratch(count, 1));
    if (volsOf) accumulate(levels, -lift, volsOf(block, count), count);
    accumulate(out.fill(base.cash, 0, count), base.slope, levels, count);
    used.forEach(({ state }, input) => {
      if (base.weights[state] !== 0) accumulate(out, base.weights[state], block.inputs[input], count);
    });
    for (const rise of rises) {
      const shares = addRise(rise, levels, squaredWidths, out, scratch(count, 2), count);
      used.forEach(({ state }, input) => {
        if (rise.weights[state] !== 0) addProducts(out, rise.weights[state], shares, block.inputs[input], count);
      });
    }
  };
  return cross(
    fibres,
    used.map(({ part }) => part),
    grid,
    ranks[own].cross,
  );
}

/** Adds a rise's own amounts to `out`, and returns the share of each point's cell that it holds in. */
function addRise(
  { from, cash, slope }: Rise,
  levels: Float64Array,
  squaredWidths: Float64Array,
  out: Float64Array,
  shares: Float64Array,
  count: number,
): Float64Array {
  for (let at = 0; at < count; at++) {
    const gap = levels[at] - from;
    if (gap * gap < REACH * REACH * squaredWidths[at]) {
      const width = Math.sqrt(squaredWidths[at]);
      shares[at] = stepUp(gap, width);
      out[at] += cash * shares[at] + (slope === 0 ? 0 : slope * rampUp(gap, width));
    } else {
      shares[at] = gap > 0 ? 1 : 0;
      out[at] += shares[at] * (cash + slope * gap);
    }
  }
  return shares;
}

function addProducts(out: Float64Array, factor: number, a: Float64Array, b: Float64Array, count: number): void {
  for (let at = 0; at < count; at++) out[at] += factor * a[at] * b[at];
}

/** The standard deviation a year of a sum of amounts, at each entry of a block. */
function volsOfSum(
  { model, assets }: Task,
  { time, axes }: Grid,
  amounts: readonly Float64Array[],
): (block: FibreBlock, count: number) => Float64Array {
  const deviations = axes.map(({ nodes }, axis) => {
    const vol = volOver({ model, asset: assets[axis], from: time, to: time });
    return nodes.map((x, node) => vol(x) * amounts[axis][node]);
  });
  const correlation = assets.map((i) => assets.map((j) => model.correlation[i][j]));
  const scratch = createScratch();
  return ({ outer, mode, inner }, count) => {
    // Only the covariance of the inner assets with the others is not the same along a row or a column of the block.
    const inners = inner.modes.map((axis, place) =>
      Float64Array.from(
        { length: inner.count },
        (_, point) => deviations[axis][inner.indices[point * inner.modes.length + place]],
      ),
    );
    const innerVariances = new Float64Array(inner.count);
    inner.modes.forEach((i, first) =>
      inner.modes.forEach((j, second) =>
        addProducts(innerVariances, correlation[i][j], inners[first], inners[second], inner.count),
      ),
    );
    const vols = scratch(count);
    for (let pivot = 0, row = 0; pivot < outer.count; pivot++) {
      const outers = new Float64Array(assets.length);
      outer.modes.forEach(
        (axis, place) => (outers[axis] = deviations[axis][outer.indices[pivot * outer.modes.length + place]]),
      );
      const covariances = correlation.map((own) => dot(own, outers));
      const outerVariance = dot(covariances, outers);
      for (const own of deviations[mode]) {
        const variance = outerVariance + own * (own + 2 * covariances[mode]);
        for (let point = 0; point < inner.count; point++) vols[row + point] = variance + innerVariances[point];
        for (let place = 0; place < inners.length; place++) {
          const [axis, column] = [inner.modes[place], inners[place]];
          const factor = 2 * (covariances[axis] + correlation[axis][mode] * own);
          for (let point = 0; point < inner.count; point++) vols[row + point] += factor * column[point];
        }
        row += inner.count;
      }
    }
    for (let at = 0; at < count; at++) vols[at] = Math.sqrt(Math.max(vols[at], 0));
    return vols;
  };
}

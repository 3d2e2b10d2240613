import { createRandom, evaluate, type TensorTrain } from "@fullgrid/tt-core";
import { checkedValues } from "../sources/meter";
import type { BlackBox } from "../types";
import { writeIndex } from "./block";
import { weightedSweep } from "./sweep";
import type { FibreFunction, WeightedCrossOptions, WeightedCrossResult, WeightedPivots } from "./types";
import { unitWeights } from "./weights";

/** Entries in one call of the black box. */
const BATCH = 16384;

/**
 * Approximates a black box where it matters: in the norm of the function times the product of `weights`, one positive
 * vector a mode. For a mean under a product distribution, take the square roots of its probabilities. Entries of
 * negligible weight may be far off.
 *
 * @throws NonFiniteValueError if the function gives a NaN or an infinity.
 * @example
 * const { train, error, converged } = weightedCross(blackBox, [bell, bell, bell], { tolerance: 1e-4 });
 */
export function weightedCross(
  blackBox: BlackBox,
  weights: readonly ArrayLike<number>[],
  options: WeightedCrossOptions = {},
): WeightedCrossResult {
  const { tolerance = 1e-6, maxRank = 64, maxSweeps = 20, samples = 2000, seed = 1 } = options;
  if (!(Number.isInteger(samples) && samples >= 1)) throw new RangeError(`samples must be a count; got ${samples}.`);
  const unit = unitWeights(weights);
  const [fibres, random] = [fibresOf(blackBox, unit.length), createRandom(seed)];
  let [truncation, calls, cappedSweeps] = [tolerance / (4 * Math.sqrt(unit.length)), 0, 0];
  let start: WeightedPivots | undefined;
  for (let sweeps = 1; ; sweeps++) {
    const sweep = weightedSweep(fibres, unit, { tolerance: truncation, maxRank, start, seed: seed + sweeps });
    const { error, seen } = heldOutError(blackBox, sweep.train, draw(unit, samples, random), samples);
    calls += sweep.calls + samples;
    start = sweep.pivots;
    if (sweep.limit === "none") truncation /= 2;
    if (sweep.limit === "max-rank") cappedSweeps++;
    const stop = stopOf(seen, error <= tolerance, cappedSweeps >= 3, !(sweeps < maxSweeps));
    if (stop) return { train: sweep.train, converged: stop === "converged", stop, error, calls, sweeps, pivots: start };
  }
}

function stopOf(seen: boolean, met: boolean, capped: boolean, spent: boolean): WeightedCrossResult["stop"] | undefined {
  if (!seen) return spent ? "all-zero" : undefined;
  if (met) return "converged";
  if (capped) return "max-rank";
  return spent ? "max-sweeps" : undefined;
}

function fibresOf(blackBox: BlackBox, modes: number): FibreFunction {
  return (block, out) => {
    for (let first = 0; first < out.length; first += BATCH) {
      const count = Math.min(BATCH, out.length - first);
      const indices = new Int32Array(count * modes);
      for (let entry = 0; entry < count; entry++) writeIndex(block, first + entry, indices, entry * modes);
      out.set(ask(blackBox, indices, count), first);
    }
  };
}

function ask(blackBox: BlackBox, indices: Int32Array, count: number): Float64Array {
  const modes = indices.length / count;
  return checkedValues(blackBox(indices, count), count, (point) =>
    indices.subarray(point * modes, (point + 1) * modes),
  );
}

/** Multi-indices with the squared weights as their probabilities. */
function draw(weights: readonly Float64Array[], count: number, random: () => number): Int32Array {
  return Int32Array.from({ length: count * weights.length }, (_, at) => {
    const weight = weights[at % weights.length];
    let [index, left] = [0, random()];
    while (index < weight.length - 1 && (left -= weight[index] ** 2) > 0) index++;
    return index;
  });
}

function heldOutError(
  blackBox: BlackBox,
  train: TensorTrain,
  indices: Int32Array,
  count: number,
): { error: number; seen: boolean } {
  const [fitted, values] = [evaluate(train, indices), ask(blackBox, indices, count)];
  const size = values.reduce((length, value) => Math.hypot(length, value), 0);
  const missed = values.reduce((length, value, point) => Math.hypot(length, value - fitted[point]), 0);
  return { error: missed === 0 ? 0 : missed / size, seen: size > 0 };
}

import { createRandom, reverse, type Core } from "@fullgrid/tt-core";
import { matrix, type Matrix } from "@fullgrid/tt-core/linalg";
import { candidatesOf, constantBasis, leftSingular, unweigh, weigh } from "./basis";
import { checkFinite, inputOf, valuesOn } from "./block";
import { SLOT, withScratch } from "./slots";
import { coefficientsIn, rankFor, rightSingular } from "./fit";
import { advance, END, extend, type Sample } from "./sample";
import { selectPivots } from "./select";
import type { FibreFunction, WeightedPivots, WeightedSweep, WeightedSweepOptions } from "./types";
import { checkSizes, unitWeights } from "./weights";

/** Pivots kept for each unit of rank, and the fewest that still make a sound fit. */
const OVERSAMPLING = 2;
const LEAST_OVERSAMPLING = 1.4;
const SEARCH_RANK = 24;

/**
 * One pass of an oversampled cross, in the norm of the function times the product of `weights` (one positive vector a
 * mode). Cores are fitted by least squares, which keeps a kink's error from compounding along the train. It is the
 * step to repeat for a function that changes slowly, and it does not check its result: `weightedCross` does.
 * O(d n r³), with O(d n r²) calls.
 *
 * @throws NonFiniteValueError if the function gives a NaN or an infinity.
 * @example
 * const next = weightedSweep(floorAtZero, weights, { inputs: [previous.train], start: previous.pivots, maxRank: 24 });
 */
export function weightedSweep(
  fibres: FibreFunction,
  weights: readonly ArrayLike<number>[],
  options: WeightedSweepOptions = {},
): WeightedSweep {
  const { inputs: trains = [], tolerance = 1e-8, maxRank = 64, start = 8, frozen, seed = 1 } = options;
  if (!(tolerance >= 0 && maxRank >= 1)) {
    throw new RangeError(`tolerance must be at least 0 and maxRank at least 1; got ${tolerance} and ${maxRank}.`);
  }
  const random = createRandom(seed);
  const unit = unitWeights(weights);
  const previous = typeof start === "number" ? randomPivots(unit, pivotsFor(Math.min(start, maxRank)), random) : start;
  checkSizes(unit, trains, previous.samples);
  const reversed = !previous.reversed;
  const inputs = trains.map((train) => inputOf(train, previous));

  return withScratch((scratch) => {
    const [cores, samples]: [Core[], Sample[]] = [[], [END]];
    const limits = new Set<WeightedSweep["limit"]>();
    let [basis, calls] = [matrix(1, 1, Float64Array.of(1)), 0];
    for (let place = 0; ; place++) {
      const mode = reversed ? unit.length - 1 - place : place;
      const [outer, inner, weight] = [samples[place], previous.samples[unit.length - 1 - place], unit[mode]];
      const block = { outer, mode, size: weight.length, inner };
      const values = valuesOn(block, fibres, inputs, scratch);
      // (pivot, i, inner) → (a, i, inner)
      const fitted = coefficientsIn(basis, outer.scales, values, scratch(basis.cols * values.cols, SLOT.product));
      checkFinite(block, values, fitted);
      calls += values.data.length;
      if (inner.modes.length === 0) {
        cores.push({ left: basis.cols, size: weight.length, right: 1, data: fitted.data.slice() });
        break;
      }

      const unfolding = weigh(fitted, weight, inner.scales);
      const singular = rightSingular(unfolding, tolerance);
      const wanted = rankFor(singular.values, tolerance);
      const chosen = frozen?.ranks[place + 1] ?? Math.min(wanted, Math.floor(maxRank), rankSupportedBy(inner, unit));
      const rank = Math.min(chosen, rankFor(singular.values, 0));
      const starved = rank < Math.min(wanted, Math.floor(maxRank));
      if (rank < wanted) limits.add(starved ? "pivots" : "max-rank");

      const orthonormal =
        rank > 0 ? leftSingular(unfolding, singular, rank, scratch) : constantBasis(basis.cols, weight);
      const core = unweigh(orthonormal, weight);
      // A function that has been zero so far gets many pivots, drawn by weight alone, to find where it is not.
      const count = pivotsFor(Math.min(maxRank, rank === 0 ? SEARCH_RANK : starved ? 2 * rank : core.right));
      const candidates = (): Matrix =>
        rank > 0 ? candidatesOf(basis, orthonormal, scratch) : matrix(outer.count * weight.length, 0);
      const next =
        frozen?.samples[place + 1] ??
        extend(outer, mode, weight.length, selectPivots(candidates(), outer, weight, count, random));
      basis = rescaled(advance(basis, core, next), outer, next);
      for (const input of inputs) input.outer = advance(input.outer, input.cores[place], next);
      cores.push(core);
      samples.push(next);
    }
    return {
      pivots: { reversed, samples, ranks: cores.map((core) => core.left) },
      train: reversed ? reverse({ cores }) : { cores },
      limit: limits.has("pivots") ? "pivots" : limits.has("max-rank") ? "max-rank" : "none",
      calls,
    };
  });
}

function pivotsFor(rank: number): number {
  return Math.ceil(OVERSAMPLING * (rank + 2));
}

function rankSupportedBy({ count, modes }: Sample, weights: readonly Float64Array[]): number {
  const complete = count === modes.reduce((entries, mode) => entries * weights[mode].length, 1);
  return complete ? count : Math.max(1, Math.floor(count / LEAST_OVERSAMPLING));
}

/** Pivots drawn from the squared weights, as if by a sweep from the last mode to the first. */
function randomPivots(weights: readonly Float64Array[], count: number, random: () => number): WeightedPivots {
  const samples = [END];
  for (let mode = weights.length - 1; mode > 0; mode--) {
    const [parents, size] = [samples[samples.length - 1], weights[mode].length];
    const choice = selectPivots(matrix(parents.count * size, 0), parents, weights[mode], count, random);
    samples.push(extend(parents, mode, size, choice));
  }
  return { reversed: true, samples, ranks: samples.map(() => 1) };
}

/** Trades each row's scale, which was its parent's, for its own. */
function rescaled(basis: Matrix, parents: Sample, sample: Sample): Matrix {
  const { rows, cols, data } = basis;
  for (let row = 0; row < rows; row++) {
    const factor = sample.scales[row] / parents.scales[sample.parents[row]];
    for (let at = row * cols; at < (row + 1) * cols; at++) data[at] *= factor;
  }
  return basis;
}

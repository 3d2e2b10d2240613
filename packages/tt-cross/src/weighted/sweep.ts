import { createRandom, type Core, type TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply, type Matrix } from "@fullgrid/tt-core/linalg";
import { coefficientsIn, rankFor, rightSingular } from "./fit";
import { advance, END, extend, flip, type IndexSet, type Sample } from "./sample";
import { selectPivots } from "./select";

/** All entries `outer × mode × inner`: entry (a, i, b) has the place `(a * size + i) * inner.count + b`. */
export interface FibreBlock {
  readonly outer: IndexSet;
  readonly mode: number;
  readonly size: number;
  readonly inner: IndexSet;
  /** The values of the input trains at these entries. */
  readonly inputs: readonly Float64Array[];
}

/** Writes a function's values on a block of whole fibres into `out`. All arrays are reused between calls. */
export type FibreFunction = (block: FibreBlock, out: Float64Array) => void;

/** Where a sweep sampled. Opaque: pass it to another sweep over the same mode sizes. */
export interface WeightedPivots {
  readonly reversed: boolean;
  readonly samples: readonly Sample[];
  readonly ranks: readonly number[];
}

export interface WeightedSweepOptions {
  /** Trains whose values the function needs. */
  readonly inputs?: readonly TensorTrain[];
  /** The share of the weighted norm that each bond may leave out. @defaultValue 1e-8 */
  readonly tolerance?: number;
  /** @defaultValue 64 */
  readonly maxRank?: number;
  /** Pivots for each unit of rank; at least 1.5. @defaultValue 2 */
  readonly oversampling?: number;
  /** An earlier sweep's pivots, for this function or a similar one; or the rank to expect. @defaultValue 8 */
  readonly start?: WeightedPivots | number;
  /** The pivots that a sweep from the same `start` chose. Reusing them makes the result smooth in the function. */
  readonly frozen?: WeightedPivots;
  /** @defaultValue 1 */
  readonly seed?: number;
}

export interface WeightedSweep {
  readonly train: TensorTrain;
  readonly pivots: WeightedPivots;
  /** What held a rank below the tolerance's need, if anything. `"pivots"` is mended by another sweep. */
  readonly limit: "none" | "pivots" | "max-rank";
  /** Entries evaluated. */
  readonly calls: number;
}

/**
 * One pass of an oversampled cross, in the norm of the function times the product of `weights` (one positive vector a
 * mode). Cores are fitted by least squares, which keeps a kink's error from compounding along the train. It is the
 * step to repeat for a function that changes slowly; `weightedCross` repeats it until a held-out error is met.
 * O(d n r³), with O(d n r²) calls.
 *
 * @example
 * const next = weightedSweep(floorAtZero, weights, { inputs: [previous.train], start: previous.pivots, maxRank: 24 });
 */
export function weightedSweep(
  fibres: FibreFunction,
  weights: readonly ArrayLike<number>[],
  options: WeightedSweepOptions = {},
): WeightedSweep {
  const { tolerance = 1e-8, maxRank = 64, oversampling = 2, start = 8, frozen, seed = 1 } = options;
  const random = createRandom(seed);
  const unit = weights.map(normalized);
  const pivotsFor = (rank: number): number => Math.ceil(oversampling * (rank + 2));
  const previous = typeof start === "number" ? randomPivots(unit, pivotsFor(Math.min(start, maxRank)), random) : start;
  checkShapes(unit, previous, options.inputs ?? []);
  const reversed = !previous.reversed;
  const modes = reversed ? [...unit.keys()].reverse() : [...unit.keys()];
  const inputs = (options.inputs ?? []).map((train) => inputOf(train, reversed, previous));

  const [cores, samples, ranks]: [Core[], Sample[], number[]] = [[], [END], [1]];
  let [basis, calls] = [matrix(1, 1, Float64Array.of(1)), 0];
  const limits = new Set<WeightedSweep["limit"]>();
  modes.forEach((mode, place) => {
    const [outer, inner, weight] = [samples[place], previous.samples[modes.length - 1 - place], unit[mode]];
    const values = evaluate(fibres, { outer, mode, size: weight.length, inner }, inputs, place);
    calls += values.data.length;
    const fitted = coefficientsIn(basis, outer.scales, values); // (pivot, i, inner) → (a, i, inner)
    checkFinite(fitted, values, { outer, mode, size: weight.length, inner });
    if (place === modes.length - 1)
      return cores.push({ left: basis.cols, size: weight.length, right: 1, data: fitted.data });

    const unfolding = weigh(fitted, weight, inner.scales);
    const singular = rightSingular(unfolding, tolerance);
    const wanted = rankFor(singular.values, tolerance);
    const complete = inner.count === inner.modes.reduce((count, other) => count * unit[other].length, 1);
    const supported = complete ? inner.count : Math.max(1, Math.floor(inner.count / LEAST_OVERSAMPLING));
    const rank = Math.min(
      frozen?.ranks[place + 1] ?? Math.min(wanted, maxRank, supported),
      rankFor(singular.values, 0),
    );
    const starved = rank < Math.min(wanted, maxRank);
    if (rank < wanted) limits.add(starved ? "pivots" : "max-rank");

    const orthonormal = rank > 0 ? leftSingular(unfolding, singular, rank) : constantBasis(basis.cols, weight);
    const core = unweigh(orthonormal, basis.cols, weight);
    const next =
      frozen?.samples[place + 1] ??
      extend(
        outer,
        mode,
        weight.length,
        selectPivots(
          candidatesOf(basis, orthonormal),
          outer,
          weight,
          pivotsFor(Math.min(maxRank, starved ? 2 * rank : core.right)),
          random,
        ),
      );
    basis = rescale(advance(basis, core, next), (point) => next.scales[point] / outer.scales[next.parents[point]]);
    for (const input of inputs) input.outer = advance(input.outer, input.cores[place], next);
    cores.push(core);
    samples.push(next);
    ranks.push(core.right);
  });
  return {
    train: { cores: reversed ? cores.map(flip).reverse() : cores },
    pivots: { reversed, samples, ranks },
    limit: limits.has("pivots") ? "pivots" : limits.has("max-rank") ? "max-rank" : "none",
    calls,
  };
}

const LEAST_OVERSAMPLING = 1.4;

function normalized(weight: ArrayLike<number>, mode: number): Float64Array {
  const values = Float64Array.from(weight);
  if (values.length === 0 || !values.every((value) => value > 0 && value < Infinity)) {
    throw new RangeError(`weights[${mode}] must hold one positive, finite number for each index of its mode.`);
  }
  const largest = values.reduce((most, value) => Math.max(most, value));
  const length = largest * Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0));
  return values.map((value) => value / length);
}

/** Pivots drawn from the squared weights, as if by a sweep from the last mode to the first. */
function randomPivots(weights: readonly Float64Array[], count: number, random: () => number): WeightedPivots {
  const samples = [END];
  for (let mode = weights.length - 1; mode > 0; mode--) {
    const [parents, size] = [samples[samples.length - 1], weights[mode].length];
    samples.push(
      extend(parents, mode, size, selectPivots(matrix(parents.count * size, 0), parents, weights[mode], count, random)),
    );
  }
  return { reversed: true, samples, ranks: samples.map(() => 1) };
}

function checkShapes(
  weights: readonly Float64Array[],
  { samples }: WeightedPivots,
  inputs: readonly TensorTrain[],
): void {
  if (weights.length === 0) throw new RangeError("weights must hold one vector a mode, and it is empty.");
  const sizes = weights.map((weight) => weight.length).join(" × ");
  inputs.forEach(({ cores }, input) => {
    const own = cores.map((core) => core.size).join(" × ");
    if (own !== sizes)
      throw new RangeError(`inputs[${input}] has the mode sizes ${own}, but the weights have ${sizes}.`);
  });
  const fits = ({ modes, indices }: Sample): boolean =>
    indices.every((index, at) => index < weights[modes[at % modes.length]].length);
  if (samples.length !== weights.length || !samples.every(fits))
    throw new RangeError(`start holds pivots of a tensor that is not ${sizes}.`);
}

/** An input train in the sweep's order, with its partial products on either side of the current core. */
interface Input {
  readonly cores: readonly Core[];
  readonly inner: readonly Matrix[];
  outer: Matrix;
}

function inputOf({ cores }: TensorTrain, reversed: boolean, { samples }: WeightedPivots): Input {
  const mirrored = cores.map(flip).reverse();
  const [ahead, behind] = reversed ? [mirrored, cores] : [cores, mirrored];
  const inner = [matrix(1, 1, Float64Array.of(1))];
  for (let depth = 1; depth < cores.length; depth++)
    inner.push(advance(inner[depth - 1], behind[depth - 1], samples[depth]));
  return { cores: ahead, outer: inner[0], inner: inner.reverse() };
}

// Blocks run to tens of megabytes, and fresh pages cost more than the arithmetic on them.
let spare: Float64Array[] = [];

function evaluate(
  fibres: FibreFunction,
  block: Omit<FibreBlock, "inputs">,
  inputs: readonly Input[],
  place: number,
): Matrix {
  const { outer, size, inner } = block;
  const length = outer.count * size * inner.count;
  // Taken while in use, in case the function itself sweeps.
  const buffers = Array.from({ length: inputs.length + 1 }, (_, at) =>
    spare[at]?.length >= length ? spare[at] : new Float64Array(length),
  );
  spare = [];
  const values = inputs.map((input, at) => {
    const core = input.cores[place];
    const half = multiply(input.outer, matrix(core.left, size * core.right, core.data)); // (outer, a) × (a, i, b)
    return multiply(matrix(outer.count * size, core.right, half.data), input.inner[place], {
      transposeB: true,
      out: buffers[at + 1],
    }).data;
  });
  const out = buffers[0].subarray(0, length);
  fibres({ ...block, inputs: values }, out);
  spare = buffers;
  return matrix(outer.count, size * inner.count, out);
}

/** A NaN or an infinity among the values spreads to every coefficient of its fibre, so one row of those tells. */
function checkFinite(fitted: Matrix, values: Matrix, { outer, mode, size, inner }: Omit<FibreBlock, "inputs">): void {
  let sum = 0;
  for (let at = 0; at < fitted.cols; at++) sum += 0 * fitted.data[at];
  const place = sum === 0 ? -1 : values.data.findIndex((value) => !Number.isFinite(value));
  if (place < 0) return;
  const index: number[] = [];
  index[mode] = Math.floor(place / inner.count) % size;
  outer.modes.forEach(
    (other, at) => (index[other] = outer.indices[Math.floor(place / values.cols) * outer.modes.length + at]),
  );
  inner.modes.forEach((other, at) => (index[other] = inner.indices[(place % inner.count) * inner.modes.length + at]));
  throw new RangeError(`The function gave ${values.data[place]} at the index [${index.join(", ")}].`);
}

/** Weighs (a, i, inner) in place, and views it as (a·i) × inner. */
function weigh({ rows, data }: Matrix, weight: Float64Array, scales: Float64Array): Matrix {
  const count = scales.length;
  for (let row = 0; row < rows * weight.length; row++) {
    const factor = weight[row % weight.length];
    for (let point = 0; point < count; point++) data[row * count + point] *= factor * scales[point];
  }
  return matrix(rows * weight.length, count, data);
}

function unweigh({ cols, data }: Matrix, left: number, weight: Float64Array): Core {
  const plain = rescale(matrix(left * weight.length, cols, data.slice()), (row) => 1 / weight[row % weight.length]);
  return { left, size: weight.length, right: cols, data: plain.data };
}

function rescale(a: Matrix, factorOf: (row: number) => number): Matrix {
  const { rows, cols, data } = a;
  for (let row = 0; row < rows; row++) {
    const factor = factorOf(row);
    for (let at = row * cols; at < (row + 1) * cols; at++) data[at] *= factor;
  }
  return a;
}

function leftSingular(a: Matrix, { values, vector }: ReturnType<typeof rightSingular>, rank: number): Matrix {
  const scaled = matrix(a.cols, rank);
  for (let row = 0; row < a.cols; row++) {
    for (let column = 0; column < rank; column++)
      scaled.data[row * rank + column] = vector(row, column) / values[column];
  }
  return multiply(a, scaled);
}

/** Stands in where every value so far is zero, and lets later modes find what there is. */
function constantBasis(left: number, weight: Float64Array): Matrix {
  const basis = matrix(left * weight.length, 1);
  basis.data.set(weight);
  return basis;
}

/** The next basis at every extension of the current pivots: (pivot, a) × (a, i, b) → (pivot·i, b). */
function candidatesOf(basis: Matrix, orthonormal: Matrix): Matrix {
  const size = orthonormal.rows / basis.cols;
  const product = multiply(basis, matrix(basis.cols, size * orthonormal.cols, orthonormal.data));
  return matrix(basis.rows * size, orthonormal.cols, product.data);
}

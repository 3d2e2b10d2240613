import { evaluate, maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NonFiniteValueError, pointwise, weightedCross, weightedSweep, type FibreFunction } from "../../src/index";

const nodes = (size: number) => Array.from({ length: size }, (_, node) => (10 * node) / (size - 1) - 5);
const bell = (size: number) => nodes(size).map((z) => Math.exp(-0.25 * z * z));

function allIndices(sizes: readonly number[]) {
  return sizes.reduce<number[][]>(
    (indices, size) => indices.flatMap((index) => Array.from({ length: size }, (_, last) => [...index, last])),
    [[]],
  );
}

/** The relative error in the weighted norm, over every entry. */
function denseError(train: TensorTrain, exact: (index: number[]) => number, weights: readonly number[][]) {
  const indices = allIndices(weights.map((weight) => weight.length));
  const fitted = evaluate(train, Int32Array.from(indices.flat()));
  let [missed, size] = [0, 0];
  indices.forEach((index, at) => {
    const weight = index.reduce((product, node, mode) => product * weights[mode][node], 1);
    missed = Math.hypot(missed, weight * (exact(index) - fitted[at]));
    size = Math.hypot(size, weight * exact(index));
  });
  return missed / size;
}

const boxOf = (exact: (index: number[]) => number) => pointwise((index) => exact(Array.from(index)));
const z = nodes(15);
const kinked = (index: number[]) =>
  Math.max(
    index.reduce((sum, node, mode) => sum + Math.exp((0.2 + 0.1 * mode) * z[node]), -4),
    0,
  );
const BELLS = [15, 15, 15, 15].map(bell);

describe("weightedCross", () => {
  test("recovers a function of low rank, at any sizes and scale", () => {
    const sizes = fc.array(fc.integer({ min: 2, max: 7 }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(sizes, fc.constantFrom(1e-170, 1, 1e170), (modes, scale) => {
        const exact = (index: number[]) =>
          scale * Math.sin(index.reduce((sum, node, mode) => sum + node / (mode + 2), 0.3));
        const weights = modes.map((size) => Array.from({ length: size }, (_, node) => 1 / (1 + node)));
        const { train, stop } = weightedCross(boxOf(exact), weights, { tolerance: 1e-5 });
        expect(stop).toBe("converged");
        expect(maxRankOf(train)).toBeLessThanOrEqual(2);
        expect(denseError(train, exact, weights)).toBeLessThan(1e-9);
      }),
      { numRuns: 40 },
    );
  });

  test("meets its tolerance across a kink, and its error is the true one", () => {
    const { train, error, converged } = weightedCross(boxOf(kinked), BELLS, { tolerance: 3e-3, samples: 20000 });
    expect(converged).toBe(true);
    expect(denseError(train, kinked, BELLS)).toBeLessThan(3e-3);
    expect(Math.abs(Math.log(error / denseError(train, kinked, BELLS)))).toBeLessThan(Math.log(2));
  });

  test("names what stopped it", () => {
    expect(weightedCross(boxOf(kinked), BELLS, { maxRank: 3 })).toMatchObject({ converged: false, stop: "max-rank" });
    expect(weightedCross(boxOf(kinked), BELLS, { maxSweeps: 1 })).toMatchObject({
      converged: false,
      stop: "max-sweeps",
    });
    expect(
      weightedCross(
        boxOf(() => 0),
        BELLS,
      ),
    ).toMatchObject({ converged: false, stop: "all-zero" });
  });

  test("refuses weights that are not positive", () => {
    expect(() => weightedCross(boxOf(kinked), [bell(4), [1, 0]])).toThrow(/weights\[1\]/);
    expect(() => weightedCross(boxOf(kinked), [])).toThrow(/empty/);
  });
});

describe("weightedSweep", () => {
  const smooth = (index: number[]) => index.reduce((sum, node) => sum + Math.exp(0.3 * z[node]), 0);
  const base = weightedCross(boxOf(smooth), BELLS, { tolerance: 1e-10 });
  const floored =
    (floor: number): FibreFunction =>
    ({ inputs: [values] }, out) =>
      values.forEach((value, at) => (out[at] = Math.max(value, floor)));
  const options = { inputs: [base.train], maxRank: 16, tolerance: 1e-6 };
  const warm = weightedSweep(floored(4), BELLS, {
    ...options,
    start: weightedSweep(floored(4), BELLS, options).pivots,
  });

  test("one sweep from a similar function's pivots fits a function of trains", () => {
    const { train } = weightedSweep(floored(4.2), BELLS, { ...options, start: warm.pivots });
    expect(denseError(train, (index) => Math.max(smooth(index), 4.2), BELLS)).toBeLessThan(1e-3);
  });

  test("frozen pivots make the result follow the function smoothly", () => {
    const first = weightedSweep(floored(4.2), BELLS, { ...options, start: warm.pivots });
    const second = weightedSweep(floored(4.2 + 1e-8), BELLS, {
      ...options,
      start: warm.pivots,
      frozen: first.pivots,
      seed: 2,
    });
    expect(denseError(second.train, (index) => evaluate(first.train, Int32Array.from(index))[0], BELLS)).toBeLessThan(
      1e-7,
    );
  });

  test("a NaN is named by its index", () => {
    const broken: FibreFunction = ({ mode, size, inner }, out) =>
      out.forEach((_, at) => (out[at] = mode === 0 && Math.floor(at / inner.count) % size === 9 ? NaN : 1));
    expect(() => weightedSweep(broken, BELLS)).toThrow(NonFiniteValueError);
    expect(() => weightedSweep(broken, BELLS)).toThrow(/index \[9, /);
  });

  test("refuses inputs and pivots of another shape", () => {
    expect(() => weightedSweep(floored(4), BELLS.slice(1), options)).toThrow(/inputs\[0\] has the mode sizes/);
    expect(() => weightedSweep(floored(4), [3, 3, 3, 3].map(bell), { start: warm.pivots })).toThrow(
      /start holds pivots/,
    );
  });
});

import { createRandom, evaluate, maxRankOf, randomTrain, round, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cross, crossAsync, type CrossProgress, NonFiniteValueError, pointwise } from "../src";
import { fromTable, onCube, PIVOTINGS, recorded, seeds, shapes, smooth, sum, tabulate, worstError } from "./tensors";

const table = tabulate(smooth);

describe.each(PIVOTINGS)("with %s pivoting", (pivoting) => {
  test("a train of low rank is recovered, at no higher rank", () => {
    fc.assert(
      fc.property(shapes(6, 6), fc.integer({ min: 1, max: 4 }), seeds, (sizes, rank, seed) => {
        const dense = toDense(randomTrain(sizes, rank, seed));
        const result = cross(fromTable(dense, sizes).f, sizes, { pivoting, seed, check: { samples: 50 } });
        expect(result.stop).toBe("converged");
        expect(worstError(result.train, dense)).toBeLessThan(1e-8);
        expect(maxRankOf(result.train)).toBeLessThanOrEqual(rank);
      }),
      { numRuns: 50 },
    );
  });

  test("a tensor of noise is matched exactly, or the run says that it is not", () => {
    fc.assert(
      fc.property(shapes(4, 5), fc.integer({ min: 1, max: 30 }), seeds, (sizes, maxRank, seed) => {
        const dense = tabulate({ sizes, f: pointwise(createRandom(seed)) });
        const result = cross(fromTable(dense, sizes).f, sizes, { pivoting, seed, maxRank });
        expect(result.maxError).toBeCloseTo(worstError(result.train, dense), 10);
        expect(result.stop).toBe(result.maxError < 1e-8 ? "converged" : "max-rank");
        expect(maxRankOf(result.train)).toBeLessThanOrEqual(maxRank);
      }),
      { numRuns: 50 },
    );
  });

  test.each([1e-3, 1e-7, 1e-12])("a tolerance of %s holds at every entry", (tolerance) => {
    const { train, converged } = cross(smooth.f, smooth.sizes, { pivoting, tolerance });
    expect(converged).toBe(true);
    expect(worstError(train, table)).toBeLessThan(tolerance);
  });

  test("at a rank cap the reported error is the true one", () => {
    const { train, stop, error } = cross(smooth.f, smooth.sizes, { pivoting, maxRank: 3 });
    const squares = (values: Float64Array) => values.reduce((total, value) => total + value ** 2, 0);
    const trueError = Math.sqrt(squares(toDense(train).map((value, at) => value - table[at])) / squares(table));
    expect(stop).toBe("max-rank");
    expect(Math.abs(Math.log(error / trueError))).toBeLessThan(0.3);
  });

  test("a tolerance below the roundoff stalls, with the best that can be had", () => {
    const { train, stop } = cross(smooth.f, smooth.sizes, { pivoting, tolerance: 0 });
    expect(stop).toBe("stalled");
    expect(worstError(train, table)).toBeLessThan(1e-13);
  });

  test("a warm start from a result or a train saves sweeps", () => {
    const moved = onCube(5, 9, (x) => 1 / (1.05 + sum(x)));
    const earlier = cross(smooth.f, smooth.sizes, { pivoting, tolerance: 1e-12 });
    const cold = cross(moved.f, moved.sizes, { pivoting, tolerance: 1e-11 });
    const plainData = { skeleton: JSON.parse(JSON.stringify(earlier.skeleton)) };
    for (const warmStart of [plainData, round(earlier.train, { tolerance: 1e-14 })]) {
      const warm = cross(moved.f, moved.sizes, { pivoting, tolerance: 1e-11, warmStart });
      expect(warm.sweeps).toBeLessThan(cold.sweeps);
      expect(worstError(warm.train, tabulate(moved))).toBeLessThan(1e-11);
    }
  });
});

test("1/(1 + Σx) on 32¹⁰ points takes under 48,000 calls to 1e-10", () => {
  const { f, sizes } = onCube(10, 32, (x) => 1 / (1 + sum(x)));
  const { train, converged, calls } = cross(f, sizes, { tolerance: 1e-10 });
  const random = createRandom(2024);
  const unseen = Int32Array.from({ length: 10 * 2000 }, () => Math.floor(32 * random()));
  const truth = Array.from(f(unseen, 2000));
  const errors = evaluate(train, unseen).map((value, at) => value - truth[at]);
  expect(converged).toBe(true);
  expect(Math.hypot(...errors) / Math.hypot(...truth)).toBeLessThan(1e-10);
  expect(calls).toBeLessThan(48_000);
});

describe("limits", () => {
  test("a budget of calls is never exceeded, and is counted truly", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3000 }), (budget) => {
        const { f, sizes, points } = recorded(smooth);
        const { calls, stop, train, converged } = cross(f, sizes, { tolerance: 1e-12, budget: { calls: budget } });
        expect(calls).toBe(points.length);
        expect(calls).toBeLessThanOrEqual(budget);
        expect([stop, converged]).toEqual(["max-calls", false]);
        expect(worstError(train, table)).toBeLessThanOrEqual(budget > 1500 ? 1e-2 : 1);
      }),
      { numRuns: 20 },
    );
  });

  test("budgets of sweeps and of seconds name themselves", () => {
    expect(cross(smooth.f, smooth.sizes, { budget: { sweeps: 1 } })).toMatchObject({ stop: "max-sweeps", sweeps: 1 });
    const none = cross(smooth.f, smooth.sizes, { budget: { seconds: 0 } });
    expect(none).toMatchObject({ stop: "max-seconds", calls: 0, error: Infinity });
  });

  test("progress comes after every sweep, and an abort keeps the train so far", () => {
    const controller = new AbortController();
    const reports: CrossProgress[] = [];
    const onProgress = (progress: CrossProgress) => void (reports.push(progress) === 2 && controller.abort());
    const { stop, train } = cross(smooth.f, smooth.sizes, { tolerance: 1e-13, signal: controller.signal, onProgress });
    expect(stop).toBe("aborted");
    expect(reports.map(({ sweeps }) => sweeps)).toEqual([1, 2]);
    expect(worstError(train, table)).toBeLessThan(1e-3);
  });

  test("no batch is empty or larger than batchSize", () => {
    const { f, sizes, batches } = recorded(smooth);
    cross(f, sizes, { batchSize: 7 });
    expect([Math.min(...batches) > 0, Math.max(...batches)]).toEqual([true, 7]);
  });
});

describe("crossAsync", () => {
  test("gives the result of cross, even if the function overwrites its indices", async () => {
    const later = async (indices: Int32Array, count: number) => {
      const values = smooth.f(indices, count);
      indices.fill(0);
      return values;
    };
    expect(await crossAsync(later, smooth.sizes)).toEqual(cross(smooth.f, smooth.sizes));
  });

  test("an abort ends it while the function is pending", async () => {
    const result = await crossAsync(() => new Promise(() => {}), smooth.sizes, { signal: AbortSignal.timeout(1) });
    expect(result.stop).toBe("aborted");
  });

  test("the function's own failure comes through", async () => {
    await expect(crossAsync(() => Promise.reject(new Error("no licence")), [4, 4])).rejects.toThrow("no licence");
  });
});

describe("bad input", () => {
  test.each([NaN, Infinity, -Infinity])("%s from the function is an error that names the index", (value) => {
    const f = pointwise(([i, j, k]) => (i === 3 && j === 1 && k === 4 ? value : 1));
    expect(() => cross(f, [5, 5, 5])).toThrow(new NonFiniteValueError(value, [3, 1, 4]));
    expect(() => cross(f, [5, 5, 5])).toThrow(`${value} at index [3, 1, 4]`);
  });

  test("a function of one point, or one that answers later, is told what to use", () => {
    expect(() => cross(() => 1, [4, 4])).toThrow("pointwise()");
    expect(() => cross([4, 4], smooth.f)).toThrow("f must be a function");
    expect(() => cross(async () => [], [4, 4])).toThrow("crossAsync");
  });

  test.each([
    ["sizes", [], {}],
    ["sizes[1]", [2, 0.5], {}],
    ["tolerance", [2], { tolerance: NaN }],
    ["maxRank", [2], { maxRank: 0 }],
    ["pivoting", [2], { pivoting: "best" }],
    ["pivots[0][1]", [2, 2], { pivots: [[0, 2]] }],
    ["budget.calls", [2], { budget: { calls: -1 } }],
    ["batchSize", [2], { batchSize: 0 }],
    ["warmStart", [2, 2], { warmStart: randomTrain([2, 3], 1) }],
  ])("%s is refused by name", (name, sizes, options) => {
    expect(() => cross(smooth.f, sizes, options)).toThrow(`${name} must be`);
  });
});

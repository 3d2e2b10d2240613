import fc from "fast-check";
import { expect, test } from "vitest";
import {
  constant,
  kronecker,
  marginal,
  rankOne,
  sizesOf,
  slice,
  sum,
  sumOver,
  toDense,
  type TensorTrain,
} from "../../src";
import { dense, entryOf, expectClose, indicesOf, noise, trains } from "../support";

function denseSum(x: TensorTrain, modes: number[], weights?: ArrayLike<number>[]): number[] {
  const sums = new Map<string, number>();
  for (const index of indicesOf(sizesOf(x))) {
    const key = String(index.filter((_, mode) => !modes.includes(mode)));
    const weight = modes.reduce((product, mode, k) => product * (weights?.[k][index[mode]] ?? 1), 1);
    sums.set(key, (sums.get(key) ?? 0) + weight * entryOf(x, index));
  }
  return [...sums.values()];
}

test("sums, marginals and slices agree with the dense tensor", () => {
  const cases = trains.chain((x) =>
    fc.tuple(fc.constant(x), fc.shuffledSubarray([...x.cores.keys()], { maxLength: x.cores.length - 1 })),
  );
  fc.assert(
    fc.property(cases, ([x, modes]) => {
      const all = [...x.cores.keys()];
      const weights = x.cores.map(({ size }, mode) => noise(size, mode));
      const chosen = modes.map((mode) => weights[mode]);
      expectClose([sum(x), sum(x, weights)], [...denseSum(x, all), ...denseSum(x, all, weights)], 1e-13, 10);
      expectClose(dense(sumOver(x, modes, chosen)), denseSum(x, modes, chosen), 1e-13, 10);
      expectClose(
        dense(
          marginal(
            x,
            all.filter((mode) => !modes.includes(mode)),
          ),
        ),
        denseSum(x, modes),
        1e-13,
        10,
      );
      for (const mode of modes) {
        const last = x.cores[mode].size - 1;
        expectClose(
          dense(slice(x, mode, last)),
          denseSum(x, [mode], [weights[mode].map((_, i) => Number(i === last))]),
          1e-13,
          10,
        );
      }
    }),
    { numRuns: 100 },
  );
});

test("sums hold where the partial products overflow", () => {
  const x = kronecker(rankOne(new Array(500).fill([400, 600])), rankOne(new Array(500).fill([4e-4, 6e-4])));
  expect(sum(x)).toBeCloseTo(1, 11);
  expectClose(toDense(marginal(x, [500])), [0.4, 0.6], 1e-12);
});

test("bad modes and weights are named", () => {
  const x = constant([2, 3], 1);
  expect(() => sumOver(x, [0, 1])).toThrow("Use sum");
  expect(() => sumOver(x, [0, 0])).toThrow("repeats a mode");
  expect(() => sumOver(x, [1], [[1, 1]])).toThrow("mode 1 has size 3, but 2 weights");
  expect(() => sum(x, [[1, 1]])).toThrow("as many vectors");
  expect(() => marginal(x, [1, 0])).toThrow("increasing order");
  expect(() => marginal(x, [2])).toThrow("from 0 to 1");
  expect(() => slice(x, 0, 2)).toThrow("index must be");
  expect(() => slice(constant([2], 1), 0, 0)).toThrow("Use entry");
});

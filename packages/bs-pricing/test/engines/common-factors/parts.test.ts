import fc from "fast-check";
import { expect, test } from "vitest";
import { deficitAt } from "../../../src/engines/common-factors/plan/deficit";
import { stagesOf } from "../../../src/engines/common-factors/step/stages";
import { factorsOf } from "../../../src/engines/common-factors/task/factors";
import { dot } from "../../../src/numerics/vectors";
import { distance } from "../../specs";

/** Of any rank, as the inner products of unit vectors. */
const correlations = fc
  .tuple(fc.integer({ min: 2, max: 6 }), fc.integer({ min: 1, max: 8 }))
  .chain(([assets, rank]) =>
    fc.array(
      fc
        .array(fc.integer({ min: -9, max: 9 }), { minLength: rank, maxLength: rank })
        .filter((row) => row.some(Boolean)),
      { minLength: assets, maxLength: assets },
    ),
  )
  .map((rows) => rows.map((a) => rows.map((b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)))));

test("a step's stages add up to the correlation matrix, whichever minor factors share one", () => {
  fc.assert(
    fc.property(
      correlations,
      fc.array(fc.constantFrom(0, 2, 5), { minLength: 6, maxLength: 6 }),
      (correlation, halves) => {
        const stages = stagesOf(factorsOf(correlation), { main: 4, halves }, 4);
        const covariance = correlation.map((row, i) =>
          row.map((_, j) =>
            stages.reduce((sum, { weights, assets }) => {
              const [a, b] = [assets[i], assets[j]];
              const common = weights.reduce((total, weight, term) => total + weight * a.means[term] * b.means[term], 0);
              return sum + Math.sqrt((a.to - a.from) * (b.to - b.from)) * (common + (i === j ? a.noise ** 2 : 0));
            }, 0),
          ),
        );
        expect(distance(covariance, correlation)).toBeLessThan(1e-5);
      },
    ),
  );
});

test("equal correlations need one factor", () => {
  const { main, halves } = factorsOf([0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : 0.64))));
  expect(distance(main.loadings.map(Math.abs), [0.8, 0.8, 0.8, 0.8])).toBeLessThan(1e-6);
  expect(halves.filter(Boolean)).toEqual([]);
});

test("two assets that move as one leave the others their own noise", () => {
  const correlation = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j || i + j === 1 ? 1 : 0.7)));
  const { main, halves } = factorsOf(correlation);
  const common = (asset: number): number =>
    halves.reduce((sum, half) => sum + 2 * (half?.loadings[asset] ?? 0) ** 2, main.loadings[asset] ** 2);
  expect(distance([0, 1, 2, 3].map(common), [1, 1, 0.7, 0.7])).toBeLessThan(1e-4);
});

test("following the density through nearly even fixings gives the deficit of even ones", () => {
  const times = Array.from({ length: 60 }, (_, at) => at + 1 + (at === 40 ? 0.02 : 0));
  expect(deficitAt(times, { from: 0, to: 60, gap: 1 }, 1)).toBeCloseTo(1 / 8, 2);
});

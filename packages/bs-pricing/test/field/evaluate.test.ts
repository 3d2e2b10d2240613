import { add, createRandom, rankOne } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fieldDerivatives } from "../../src/field/differentiate";
import { fieldAtTime, fieldValues } from "../../src/field/evaluate";
import { onePoint, pointsOf } from "../../src/contract/points";
import { probePoints } from "../../src/engines/refinement/probes";
import { modelOf } from "../../src/model/black-scholes";

const nodes = (axis) => Array.from({ length: axis.size }, (_, j) => axis.start + j * axis.step);
const horner = (coefficients, x) => coefficients.reduce((sum, c) => sum * x + c, 0);

/** A sum of products of polynomials, of the highest degree that the stencils reproduce, as a field and as a formula. */
function polynomialField(sizes, assets, terms, seed) {
  const random = createRandom(seed);
  const draw = (length) => Array.from({ length }, () => 2 * random() - 1);
  const axes = sizes.map((size) => ({ start: -1, step: 2 / Math.max(size - 1, 1), size }));
  const projection = sizes.map(() => draw(assets).map((entry) => entry / assets));
  const factors = Array.from({ length: terms }, () => sizes.map((size) => draw(Math.min(size, 8))));
  const train = factors
    .map((term) => rankOne(term.map((p, k) => Float64Array.from(nodes(axes[k]), (x) => horner(p, x)))))
    .reduce((a, b) => add(a, b));
  const field = { axes, projection, train, cash: random(), shares: draw(assets) };
  const formula = (spots) => {
    const z = projection.map((row) => row.reduce((sum, p, i) => sum + p * Math.log(spots[i]), 0));
    const claim = field.shares.reduce((sum, share, i) => sum + share * spots[i], field.cash);
    return factors.reduce((sum, term) => sum + term.reduce((product, p, k) => product * horner(p, z[k]), 1), claim);
  };
  const rows = (count) => Array.from({ length: count }, () => draw(assets).map(Math.exp));
  return { field, formula, rows };
}

const fields = fc
  .tuple(
    fc.array(fc.constantFrom(1, 2, 3, 5, 8, 9, 21), { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 0, max: 2 }),
    fc.integer({ min: 1, max: 5 }),
    fc.nat(),
  )
  .map(([sizes, extra, terms, seed]) => polynomialField(sizes, sizes.length + extra, terms, seed));

test("values, deltas and gammas are exact for polynomials, on any axes", () => {
  fc.assert(
    fc.property(fields, ({ field, formula, rows }) => {
      const scenarios = rows(6);
      const values = fieldValues(field, pointsOf(scenarios));
      const { value, delta, gamma } = fieldDerivatives(field, pointsOf(scenarios));
      const h = 1e-4;
      scenarios.forEach((spots, point) => {
        const at = (i, a, j, b) => formula(spots.map((s, k) => s + (k === i ? a : 0) + (k === j ? b : 0)));
        expect(values[point]).toBeCloseTo(formula(spots), 10);
        expect(value[point]).toBeCloseTo(formula(spots), 10);
        spots.forEach((_, i) => {
          expect(delta[i][point]).toBeCloseTo((at(i, h, i, 0) - at(i, -h, i, 0)) / (2 * h), 4);
          spots.forEach((_, j) => {
            const mixed = (at(i, h, j, h) - at(i, h, j, -h) - at(i, -h, j, h) + at(i, -h, j, -h)) / (4 * h * h);
            expect(Math.abs(gamma[i][j][point] - mixed)).toBeLessThan(1e-5 * (1 + Math.abs(mixed)));
          });
        });
      });
    }),
    { numRuns: 40 },
  );
});

test("a batch of several blocks agrees with its points one by one", () => {
  const { field, formula, rows } = polynomialField([12, 9, 16], 3, 3, 1);
  const scenarios = rows(40_001);
  const [values, batch] = [fieldValues(field, pointsOf(scenarios)), fieldDerivatives(field, pointsOf(scenarios))];
  expect(scenarios.filter((spots, point) => !(Math.abs(values[point] - formula(spots)) < 1e-10))).toEqual([]);
  for (const point of [0, 20_000, 20_001, 40_000]) {
    const alone = fieldDerivatives(field, onePoint(scenarios[point]));
    expect(batch.gamma[0][2][point]).toBeCloseTo(alone.gamma[2][0][0], 10);
    expect(batch.delta[1][point]).toBeCloseTo(alone.delta[1][0], 10);
  }
});

test("a field over every date is read at any of them, and its claim grows", () => {
  const [timeAxis, axis] = [
    { start: 1, step: -1 / 15, size: 16 },
    { start: -1, step: 0.25, size: 9 },
  ];
  const train = rankOne([Float64Array.from(nodes(timeAxis), (t) => 1 + t * t), Float64Array.from(nodes(axis))]);
  const field = { axes: [axis], timeAxis, projection: [[1]], train, cash: 2, shares: [3] };
  expect(fieldValues(field, onePoint([2]))[0]).toBeCloseTo(Math.LN2 + 8, 12);
  const model = modelOf({ names: ["S"], spots: [2], vols: [0.2], rate: 0.1, dividends: [0.2], correlation: [[1]] });
  const later = fieldAtTime(field, 0.3, model);
  expect(fieldValues(later, onePoint([2]))[0]).toBeCloseTo(
    1.09 * Math.LN2 + 2 * Math.exp(0.03) + 6 * Math.exp(0.06),
    12,
  );
});

test("probes start at the spots, stay in the region and reach every corner", () => {
  const region = { lower: [8, 80, 0.8], upper: [12, 120, 1.2] };
  const { count, spots } = probePoints(region, [10, 100, 1], 40, 1);
  const rows = Array.from({ length: count }, (_, point) => spots.map((column) => column[point]));
  expect([count, rows[0]]).toEqual([40, [10, 100, 1]]);
  expect(rows.every((row) => row.every((s, i) => s >= region.lower[i] && s <= region.upper[i]))).toBe(true);
  const corners = rows.filter((row) => row.every((s, i) => s === region.lower[i] || s === region.upper[i]));
  expect(new Set(corners.map(String)).size).toBe(8);
});

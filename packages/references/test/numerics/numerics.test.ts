import fc from "fast-check";
import { expect, test } from "vitest";
import { bivariateNormal } from "../../src/numerics/bivariate-normal";
import { rootsOf } from "../../src/numerics/exponential-sum";
import { normalCdf, normalQuantile } from "../../src/numerics/normal";
import { hermiteRule } from "../../src/numerics/quadrature";
import { createRandom } from "../../src/numerics/random";
import { scrambledSobol } from "../../src/numerics/sobol";
import { between } from "../support";

test.each([
  [-30, 4.906713927147908e-198],
  [-8.5, 9.47953482220325e-18],
  [-3, 0.0013498980316300933],
  [-0.3, 0.3820885778110474],
  [1.7, 0.955434537241457],
])("the normal law at %f is SciPy's", (x, probability) => {
  expect(normalCdf(x) / probability).toBeCloseTo(1, 12);
});

test("the quantile inverts the normal law", () => {
  fc.assert(fc.property(between(-20, 4), (x) => Math.abs(normalQuantile(normalCdf(x)) - x) < 3e-8));
});

test("a quadrant's probability is Sheppard's", () => {
  fc.assert(
    fc.property(between(-1, 1), (rho) => {
      expect(bivariateNormal(0, 0, rho)).toBeCloseTo(0.25 + Math.asin(rho) / (2 * Math.PI), 12);
    }),
  );
});

test("a Hermite rule gives the normal moments up to its degree", () => {
  const { nodes, weights } = hermiteRule(5);
  [1, 0, 1, 0, 3, 0, 15, 0, 105, 0].forEach((moment, power) => {
    expect(nodes.reduce((total, node, k) => total + weights[k] * node ** power, 0)).toBeCloseTo(moment, 10);
  });
});

test("every root of a sum of exponentials is found", () => {
  // (eᶻ − 1)(eᶻ − 2)(eᶻ − 3)
  const roots = rootsOf(Float64Array.of(-6, 11, -6, 1), Float64Array.of(0, 1, 2, 3), -8, 8);
  expect(roots.map(Math.exp)).toEqual([1, 2, 3].map((root) => expect.closeTo(root, 5)));
});

test("scrambled Sobol points fill each stratum of each coordinate once", () => {
  const [dimensions, count] = [128, 256];
  const [next, point] = [scrambledSobol(dimensions, createRandom(7)), new Float64Array(dimensions)];
  const strata = Array.from({ length: dimensions }, () => new Set());
  const squares = new Set();
  for (let n = 0; n < count; n++) {
    next(point);
    point.forEach((value, k) => strata[k].add(Math.floor(value * count)));
    squares.add(`${Math.floor(16 * point[0])} ${Math.floor(16 * point[1])}`);
  }
  expect([...strata, squares].every(({ size }) => size === count)).toBe(true);
});

import { apply, kronecker, maxRankOf, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dyadicGrid, firstDerivative, gridPoints, mixedDerivative, polynomial, secondDerivative, sine } from "../src";
import { expectClose, grids, reals } from "./support";

test("with one-sided ends, differences are exact for quadratics at every node", () => {
  fc.assert(
    fc.property(grids(2), reals(), reals(), reals(), (grid, a, b, c) => {
      const [f, x] = [polynomial(grid, [a, b, c]), gridPoints(grid)];
      expectClose(
        toDense(apply(firstDerivative(grid, "one-sided"), f)),
        x.map((at) => b + 2 * c * at),
        1e-9,
      );
      expectClose(
        toDense(apply(secondDerivative(grid, "one-sided"), f)),
        x.map(() => 2 * c),
        1e-6,
      );
    }),
  );
});

test.each([
  ["dirichlet", dyadicGrid(6, 0, Math.PI, "open"), 0],
  ["neumann", dyadicGrid(6, 0, Math.PI), Math.PI / 2],
  ["periodic", dyadicGrid(6, 0, 2 * Math.PI, "half-open"), 0.7],
  [{ lower: "neumann", upper: "dirichlet" }, { bits: 6, start: 0, step: Math.PI / 128 }, Math.PI / 2],
] as const)("a wave that obeys the ends %o is an eigenvector of the second difference", (ends, grid, phase) => {
  const eigenvalue = (2 * Math.cos(grid.step) - 2) / grid.step ** 2;
  const expected = gridPoints(grid).map((x) => eigenvalue * Math.sin(x + phase));
  expectClose(toDense(apply(secondDerivative(grid, ends), sine(grid, 1, phase))), expected, 1e-9);
});

test("ranks do not grow with the grid", () => {
  const grid = dyadicGrid(50, 0, 1);
  const ranks = (["dirichlet", "periodic", "neumann", "one-sided"] as const).map((ends) =>
    maxRankOf(secondDerivative(grid, ends)),
  );
  expect(ranks).toEqual([3, 3, 5, 7]);
});

test("a mixed derivative acts on its two axes alone", () => {
  const axes = [dyadicGrid(2, 0, 1), dyadicGrid(2, 1, 3), dyadicGrid(3, -1, 1)];
  const product = (...factors: number[][]) => kronecker(...axes.map((grid, k) => polynomial(grid, factors[k])));
  const f = product([0, 0, 1], [0, 0, 1], [0, 1]);
  expectClose(toDense(apply(mixedDerivative(axes, 2, 0, "one-sided"), f)), toDense(product([0, 2], [0, 0, 1], [1])));
  expectClose(toDense(apply(mixedDerivative(axes, 1, 1, "one-sided"), f)), toDense(product([0, 0, 1], [2], [0, 1])));
});

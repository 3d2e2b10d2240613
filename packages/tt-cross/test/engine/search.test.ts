// Narrow peaks at random places, which the first samples seldom touch.
import { createRandom, entry } from "@fullgrid/tt-core";
import { expect, test } from "vitest";
import { approximate, cross, pointwise } from "../../src";
import { bump, fromTable, onCube, sum, tabulate, worstError } from "../tensors";

const tolerance = 1e-6;
const SEEDS = [1, 2, 3, 4];

function twoPeaks(dimensions: number, widths: readonly [number, number], seed: number) {
  const random = createRandom(100 + seed);
  const [first, second] = widths.map(() => Array.from({ length: dimensions }, () => 0.1 + 0.8 * random()));
  return { second, g: (x: number[]) => bump(x, first, widths[0]) + 0.7 * bump(x, second, widths[1]) };
}

test.each(SEEDS)("a second peak in ten dimensions is found from its tail, with seed %i", (seed) => {
  const { g, second } = twoPeaks(10, [0.05, 0.02], seed);
  const { f, sizes } = onCube(10, 24, g);
  const { train, converged, largestValue } = cross(f, sizes, { tolerance, seed });
  const top = second.map((x) => Math.round(23 * x));
  expect(converged).toBe(true);
  expect(Math.abs(entry(train, top) - g(top.map((i) => i / 23)))).toBeLessThan(tolerance * largestValue);
});

test.each(SEEDS.slice(0, 2))("the tolerance holds at every entry of two quantized peaks, with seed %i", (seed) => {
  const { g } = twoPeaks(2, [0.1, 0.01], seed);
  const table = tabulate(onCube(2, 2 ** 10, g));
  const { f, sizes } = fromTable(table, Array(20).fill(2));
  const { train, converged, maxError, largestValue } = cross(f, sizes, { tolerance, seed });
  const worst = worstError(train, table);
  expect(converged).toBe(true);
  expect(largestValue).toBeCloseTo(
    table.reduce((a, b) => Math.max(a, b)),
    2,
  );
  expect(worst).toBeLessThan(tolerance);
  expect(maxError).toBeGreaterThan(worst / 2);
});

test.each(SEEDS)("a peak that lies between the nodes of a box is reported, with seed %i", (seed) => {
  const { second } = twoPeaks(2, [0, 0], seed);
  const f = pointwise((x) => 1 / (1 + sum(x)) + bump(x, second, 0.0025));
  const { converged, maxError } = approximate(f, Array(2).fill([0, 1]), { nodes: 15, tolerance, seed });
  expect(converged).toBe(false);
  expect(maxError).toBeGreaterThan(0.1);
});

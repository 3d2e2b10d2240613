import { expect, test } from "vitest";
import { createRandom } from "../src";

const draws = (seed: number, count: number) => Array.from({ length: count }, createRandom(seed));

test("a seed fixes the stream", () => {
  expect(draws(1, 5)).toEqual(draws(1, 5));
  expect(draws(1, 5)).not.toEqual(draws(2, 5));
});

test("pairs of draws fill the unit square evenly", () => {
  const values = draws(3, 20_000);
  const cells = new Array(100).fill(0);
  for (let at = 0; at < values.length; at += 2)
    cells[10 * Math.floor(10 * values[at]) + Math.floor(10 * values[at + 1])]++;
  // χ² with 99 degrees of freedom has mean 99 and deviation 14.
  expect(cells.reduce((total, count) => total + (count - 100) ** 2 / 100, 0)).toBeLessThan(150);
});

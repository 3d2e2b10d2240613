import { expect, test } from "vitest";
import { averagersOf } from "../../src/products/payoffs/cell-average";
import { stepUp } from "../../src/contract/smoothing";
import { line } from "../specs";

const TODAY = [100, 100];
const CELL = [
  [0.05, 0],
  [0, 0.02],
];

/** A function of two spots, averaged over the cell along a line of scenarios. */
function averagesOf(pays, cell = CELL) {
  const [spots, out] = [line([70, 104], [140, 93], 300), new Float64Array(300)];
  let calls = 0;
  const exact = ({ count, spots: [a, b] }, values) => {
    calls += count;
    for (let at = 0; at < count; at++) values[at] = pays(a[at], b[at]);
  };
  averagersOf(exact, TODAY).settlement(cell)({ count: 300, spots }, out);
  const worstAgainst = (expected) =>
    Math.max(...out.map((value, at) => Math.abs(value - expected(spots[0][at], spots[1][at]))));
  return { worstAgainst, calls };
}

test("a jump is averaged as a built-in one is, along the axis that crosses it", () => {
  const digital = (a, b) => Number(a > 1.03 * b);
  const smoothed = (a, b) => stepUp(Math.log(a / b / 1.03), 0.05);
  expect(averagesOf(digital).worstAgainst(smoothed)).toBeLessThan(5e-4);
  expect(averagesOf(digital, [CELL[0]]).worstAgainst(smoothed)).toBeLessThan(1e-7);
});

test("two equal jumps on either side of a point do not hide each other", () => {
  const { worstAgainst } = averagesOf((a, b) => Number(a > b) + Number(a > 1.1 * b));
  const smoothed = (a, b) => stepUp(Math.log(a / b), 0.05) + stepUp(Math.log(a / b / 1.1), 0.05);
  expect(worstAgainst(smoothed)).toBeLessThan(1e-3);
});

test("jumps at levels of single assets are found, and averaged where they meet too", () => {
  const { worstAgainst } = averagesOf((a, b) => Number(a > 95 && a < 110 && b > 99));
  const above = (spot, level, width) => stepUp(Math.log(spot / level), width);
  expect(worstAgainst((a, b) => (above(a, 95, 0.05) - above(a, 110, 0.05)) * above(b, 99, 0.02))).toBeLessThan(1e-8);
});

test("a band far thinner than a step keeps its area", () => {
  const band = ({ count, spots: [a, b] }, values) => {
    for (let at = 0; at < count; at++) values[at] = Number(Math.abs(Math.log(a[at] / b[at])) < 0.004);
  };
  const [count, span] = [4000, 0.4];
  const first = Float64Array.from({ length: count }, (_, at) => 100 * Math.exp(span * (at / count - 0.5)));
  const out = new Float64Array(count);
  averagersOf(band, TODAY).settlement(CELL)({ count, spots: [first, first.map(() => 100)] }, out);
  expect((span * out.reduce((sum, value) => sum + value)) / count / 0.008).toBeCloseTo(1, 1);
});

test("a smooth function keeps its values", () => {
  const smooth = (a, b) => Math.sqrt(a * b);
  expect(averagesOf(smooth).worstAgainst(smooth)).toBeLessThan(1e-6);
});

test("a function that is rough everywhere takes bounded work", () => {
  const { worstAgainst, calls } = averagesOf((a) => Math.sin(1e9 * a), [CELL[0]]);
  expect(worstAgainst(() => 0)).toBeLessThan(0.5);
  expect(calls).toBeLessThan(300 * 2000);
});

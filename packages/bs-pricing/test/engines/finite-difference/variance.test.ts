import fc from "fast-check";
import { expect, test } from "vitest";
import { nodeVols } from "../../../src/engines/finite-difference/grid/variance";
import { meanVarianceOf, volAt } from "../../../src/market/volatility/table";
import { volatilityOf } from "../../../src/model/volatility";

const table = {
  times: [0.2, 0.5, 0.6],
  spots: [80, 100, 130],
  values: [
    [0.4, 0.2, 0.25],
    [0.1, 0.5, 0.3],
    [0.3, 0, 0.2],
  ],
};
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test("the mean variance is the integral of the table's squared vol, also beyond the table", () => {
  fc.assert(
    fc.property(between(0, 0.7), between(0, 0.5), between(50, 160), (from, span, spot) => {
      const squares = Array.from({ length: 1000 }, (_, k) => volAt(table, from + (span * (k + 0.5)) / 1000, spot) ** 2);
      expect(meanVarianceOf(table, from, from + span)(spot)).toBeCloseTo(squares.reduce((a, b) => a + b) / 1000, 5);
    }),
  );
});

test("a dip between two nodes lowers the variance at both", () => {
  const dip = { times: [0], spots: [104, 105, 106], values: [[0.3, 0.03, 0.3]] };
  const { variances } = nodeVols(volatilityOf(dip), { start: Math.log(100) - 0.1, step: 0.1, size: 4 }, 0, 1);
  for (const node of [0, 3]) expect(variances[node]).toBeCloseTo(0.09, 12);
  for (const node of [1, 2]) expect(variances[node]).toBeLessThan(0.06);
});

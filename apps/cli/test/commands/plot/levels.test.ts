import { describeContract, validateSpec } from "@fullgrid/bs-pricing";
import { expect, test } from "vitest";
import { levelLines } from "../../../src/page/levels";

const spots = [100, 50, 10];
/** Each axis runs from 50% to 150%, so a place is the share of the initial level less a half. */
const dimensions = [...spots, 1].map((today) => ({ name: "", lower: 0.5 * today, upper: 1.5 * today, today }));

function linesOf(terms: object, axes: object = { up: 1 }): number[][] {
  const { spec } = validateSpec({
    market: { spots, vols: 0.2, rate: 0, correlation: 0 },
    contract: {
      ...{ payoff: "autocallable", notional: 100, initialLevels: spots, observationTimes: [1] },
      ...{ autocallLevel: null, couponLevel: 0, coupon: 1, knockInLevel: 0.8, ...terms },
    },
  });
  const lines = levelLines(describeContract(spec).levels, dimensions, { across: 0, scenario: [...spots, 0], ...axes });
  return lines.map(({ start, end }) => [...start, ...end].map((share) => Number(share.toFixed(9)) + 0));
}

test("a worst-of's level bounds the spots above it, and a best-of's those below", () => {
  expect(linesOf({})).toEqual([
    [0.3, 0.3, 0.3, 1],
    [0.3, 0.3, 1, 0.3],
  ]);
  expect(linesOf({ underlying: "max" })).toEqual([
    [0.3, 0.3, 0.3, 0],
    [0.3, 0.3, 0, 0.3],
  ]);
});

test("a level crosses the whole of a cross-section, or of a map over the date", () => {
  for (const axes of [{}, { up: 3 }]) expect(linesOf({}, axes)).toEqual([[0.3, 0, 0.3, 1]]);
});

test("a basket's line is where the whole basket is at the level", () => {
  const basket = { underlying: "basket", weights: [0.5, 0.25, 0.25] };
  expect(linesOf(basket)).toEqual([[0.35, 0, 0, 0.7]]);
  expect(linesOf(basket, { scenario: [100, 50, 6, 0] })).toEqual([[0.3, 0, 0.3, 1]]);
  expect(linesOf({ ...basket, weights: [0, 0.5, 0.5] })).toEqual([[0, 0.1, 1, 0.1]]);
});

test("a level outside the region is not drawn", () => expect(linesOf({ knockInLevel: 0.4 })).toEqual([]));

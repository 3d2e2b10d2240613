import fc from "fast-check";
import { expect, test } from "vitest";
import { validateSpec } from "../../src";
import { regionOf } from "../../src/surface/region";
import { note, put, two } from "../specs";

const regionFor = (contract, market = {}, solver = {}) =>
  regionOf(validateSpec({ market: { ...two, ...market }, contract, solver }).spec);

test.each([
  ["a phoenix", {}, [0.63, 1.2]],
  ["a call above the spots", { autocallLevel: [1.3, 1.1] }, [0.63, 1.43]],
  ["a step-down below its knock-in", { autocallLevel: [null, 0.6] }, [0.54, 1.2]],
  ["no call", { autocallLevel: null }, [0.63, 1.2]],
  ["a call level that stands for never", { autocallLevel: 9 }, [0.63, 1.2]],
  ["no knock-in", { knockInLevel: 0 }, [0.765, 1.2]],
  ["no level at all", { knockInLevel: 0, couponLevel: 0, autocallLevel: null }, [0.8, 1.2]],
  ["a note that has knocked in", { knockedIn: true }, [0.63, 1.2]],
  ["a capped basket", { underlying: "basket", autocallLevel: null, participation: 1, cap: 0.4 }, [0.63, 1.54]],
  ["a best-of", { underlying: "max" }, [0.63, 1.2]],
])("the default region of %s", (_, terms, [low, high]) => {
  const spotsAt = (share) => note.initialLevels.map((initial) => expect.closeTo(share * initial, 9));
  expect(regionFor({ ...note, ...terms })).toEqual({ lower: spotsAt(low), upper: spotsAt(high) });
});

test("it follows the initial levels, and keeps room around spots that are far from them", () => {
  expect(regionFor(note, { spots: [150, 40] })).toEqual({ lower: [63, 32], upper: [180, 99] });
});

test("it holds all that an option's would, and no spot beyond six deviations", () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(10, 500), within(0, 0.8), within(0.01, 5), (spot, vol, maturity) => {
      const market = { spots: [spot, 90], vols: [vol, 0.3] };
      const { lower, upper } = regionFor({ ...note, observationTimes: [maturity] }, market);
      const option = regionFor({ ...put, maturity }, market);
      expect(lower[0]).toBeLessThanOrEqual(option.lower[0]);
      expect(upper[0]).toBeGreaterThanOrEqual(option.upper[0]);
      const furthest = Math.max(Math.log(spot / lower[0]), Math.log(upper[0] / spot));
      expect(furthest).toBeLessThanOrEqual(6 * vol * Math.sqrt(maturity) + 1e-12);
    }),
  );
});

test("a region that is given, or a fixed grid, is not stretched", () => {
  expect(regionFor(note, {}, { region: [0.9, 1.1] })).toEqual({ lower: [90, 81], upper: [110, 99] });
  expect(regionFor(note, {}, { bits: 5 })).toEqual({ lower: [80, 72], upper: [120, 108] });
});

import { expect, test } from "vitest";
import { validateSpec } from "../../src";
import { modelOf } from "../../src/model/black-scholes";
import { bumped } from "../../src/model/model";
import { one, put, refusal } from "../specs";

const check = (rate, date?) => validateSpec({ market: { ...one, rate, date }, contract: put });
const modelWith = (rate, date?) => modelOf(check(rate, date).spec.market);

// Forward rates of 2% until half a year, and 6% after it.
const zeroRates = { times: [0.5, 1], zeroRates: [0.02, 0.04] };
const discountFactors = { times: [0, 0.5, 1], discountFactors: [1, Math.exp(-0.01), Math.exp(-0.04)] };

test.each([zeroRates, discountFactors])("log discount factors are linear, and the last forward goes on: %j", (rate) => {
  const model = modelWith(rate);
  const logs = [0.25, 0.5, 0.75, 1, 3].map((time) => -Math.log(model.discount(0, time)));
  expect(logs).toEqual([0.005, 0.01, 0.025, 0.04, 0.16].map((log) => expect.closeTo(log, 14)));
  expect(Math.exp(model.logForward(0, 0.75))).toBeCloseTo(100 * Math.exp(0.025 - 0.02 * 0.75), 11);
  expect(check(rate).warnings).toEqual([]);
});

test("an aged model has the forward curve, and a bumped one a parallel shift", () => {
  const model = modelWith(zeroRates);
  expect(model.aged(0.25).discount(0, 0.5)).toBeCloseTo(Math.exp(-0.02), 14);
  expect(model.aged(0.5).features).toEqual([]);
  expect(bumped(model, { kind: "rate" }, 0.01).discount(0, 2)).toBeCloseTo(Math.exp(-0.12), 14);
});

test("a flat curve is no curve to the engines", () => {
  expect(modelWith({ times: [0.3, 0.7, 5], zeroRates: [0.04, 0.04, 0.04] }).features).toEqual([]);
  expect(modelWith(zeroRates).features).toEqual(["a rate curve"]);
});

test("pillars that have passed drop out, with a warning", () => {
  const times = ["2025-03-02", "2025-03-22", "2026-03-12"];
  const rate = { times, discountFactors: [0.999, 0.997, 0.96] };
  expect(modelWith(rate, "2025-03-12").discount(0, 1)).toBeCloseTo(0.96 / Math.sqrt(0.999 * 0.997), 14);
  expect(modelWith({ times, zeroRates: [0.05, 0.04, 0.03] }, "2025-03-12").rate(0, 1)).toBeCloseTo(0.03, 14);
  expect(check(rate, "2025-03-12").warnings).toEqual([expect.stringContaining("1 pillar on or before today")]);
});

test("a forward rate that looks like a slip is pointed out", () => {
  const { warnings } = check({ times: [1, 1.1], zeroRates: [0.04, 0.09] });
  expect(warnings).toEqual([expect.stringContaining("market.rate.zeroRates[1] gives a forward rate of 59%")]);
});

test.each([
  [{ times: [1, 0.5], zeroRates: [0.04, 0.04] }, ".times[1]", /is 0\.5.* 1\b.*ascending/],
  [{ times: ["1Y", "12M"], zeroRates: [0.04, 0.04] }, ".times[1]", /ascending/],
  [{ times: ["2026-03-12"], zeroRates: [0.04] }, ".times[0]", /needs market\.date/],
  [{ times: [0], zeroRates: [0.04] }, ".times", /no pillar lies after today/],
  [{ times: [1, 2], zeroRates: [0.04] }, ".zeroRates", /1 entry for 2 pillars/],
  [{ times: [1], zeroRates: [4] }, ".zeroRates[0]", /%/],
  [{ times: [1], discountFactors: [96] }, ".discountFactors[0]", /0\.97 or 97%/],
  [{ times: [1], discountFactors: [0] }, ".discountFactors[0]", /above zero/],
  [{ times: [0, 1], discountFactors: [0.99, 0.96] }, ".discountFactors[0]", /today's must be 1/],
  [{ times: [1] }, "", /Give zeroRates or discountFactors/],
  [{ times: [1], zeroRates: [0.04], discountFactors: [0.96] }, "", /Remove one/],
  [{ times: [1], zeroRate: [0.04] }, ".zeroRate", /zeroRates/],
])("refuses %j", (rate, place, message) => {
  const error = refusal(() => check(rate));
  expect(error.field).toBe(`market.rate${place}`);
  expect(error.message).toMatch(message);
});

import { referencePrice } from "@fullgrid/references";
import { expect, test } from "vitest";
import { priceOption, validateSpec } from "../../src";
import { distance, note, one, put, refusal, two } from "../specs";

const datedNote = {
  ...note,
  observationTimes: ["2025-06-09", "2025-09-08", "2025-12-08"],
  paymentTimes: ["2025-06-12", "2025-09-11", "2025-12-11"],
};
const on = (date, contract = datedNote, market = two) => ({ market: { ...market, date }, contract });

test("a passed observation drops out with its payment, even one that is still to come", () => {
  expect(validateSpec(on("2025-06-10")).spec.contract).toMatchObject({
    observationTimes: [90 / 365, 181 / 365],
    paymentTimes: [93 / 365, 184 / 365],
  });
  const inYears = { ...note, observationTimes: [90 / 365, 181 / 365], paymentTimes: [93 / 365, 184 / 365] };
  const { price } = referencePrice(two, inYears, { tolerance: 1e-4 });
  expect(distance(priceOption(on("2025-06-10")).price, price)).toBeLessThan(1e-3);
});

test("an observation today is still to come, and its amounts are discounted from their payment", () => {
  const called = priceOption(on("2025-09-08", datedNote, { ...two, spots: [101, 91] }));
  expect(called.price).toBeCloseTo(104 * Math.exp((-0.04 * 3) / 365), 12);
});

test("a schedule ages by the valuation date alone", () => {
  const contract = { ...note, observationTimes: { from: "2025-03-10", to: "2026-03-10", every: "3M" } };
  const days = (date) =>
    validateSpec(on(date, contract)).spec.contract.observationTimes.map((t) => Math.round(365 * t));
  expect(days("2025-03-10")).toEqual([92, 184, 275, 365]);
  expect(days("2025-09-11")).toEqual([90, 180]);
});

test("a note that has matured is refused", () => {
  const error = refusal(() => validateSpec(on("2025-12-09")));
  expect(error.field).toBe("contract.observationTimes[2]");
  expect(error.message).toMatch(/before market\.date 2025-12-09\. The note has matured/);
});

test("passed exercise and monitoring dates drop out", () => {
  const barrier = { direction: "down", knock: "out", level: 70, monitoringTimes: ["2025-01-10", "2025-03-22"] };
  const exerciseTimes = ["2025-02-12", "2025-03-13"];
  const contract = { ...put, maturity: "2026-03-12", exercise: "bermudan", exerciseTimes, barriers: [barrier] };
  expect(validateSpec(on("2025-03-12", contract, one)).spec.contract).toMatchObject({
    exerciseTimes: [1 / 365],
    barriers: [{ monitoringTimes: [10 / 365] }],
  });
  const later = priceOption(on("2025-06-12", contract, one));
  expect(distance(later.price, referencePrice(one, { ...put, maturity: 273 / 365 }).price)).toBeLessThan(1e-3);

  // Whether it knocked in is not in the spec, so there is no right price.
  const knockIn = { ...contract, barriers: [{ ...barrier, knock: "in" }] };
  expect(refusal(() => validateSpec(on("2025-06-12", knockIn, one))).message).toMatch(/If it has knocked in/);
});

test("a vol table that began before today is read from today", () => {
  const table = { times: ["2025-03-02", "2025-03-22"], spots: [100], values: [[0.2], [0.3]] };
  const [vol] = validateSpec(on("2025-03-12", put, { ...one, vols: [table] })).spec.market.vols;
  expect(vol.times).toEqual([0, 10 / 365]);
  expect(distance(vol.values, [[0.25], [0.3]])).toBeLessThan(1e-15);
});

test("a kept date that has passed is pointed out", () => {
  const { spec, warnings } = validateSpec({ ...on("2025-06-10"), solver: { keepTimes: ["2025-06-09", "1D"] } });
  expect(spec.solver.keepTimes).toEqual([1 / 365]);
  expect(warnings).toEqual([expect.stringContaining("2025-06-09, before market.date")]);
});

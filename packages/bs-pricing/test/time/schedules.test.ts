import fc from "fast-check";
import { expect, test } from "vitest";
import { validateSpec } from "../../src";
import { note, one, put, refusal, two } from "../specs";

const DAY = 86_400_000;
const iso = (milliseconds) => new Date(milliseconds).toISOString().slice(0, 10);

const check = (observationTimes, dates = {}) =>
  validateSpec({ market: { ...two, ...dates }, contract: { ...note, observationTimes } });

function datesOf(schedule, date, holidays?) {
  const { observationTimes } = check(schedule, { date, holidays }).spec.contract;
  return observationTimes.map((time) => iso(Date.parse(date) + Math.round(365 * time) * DAY));
}

test("with no date a schedule is even in years, and leaves out its start", () => {
  expect(check({ to: 1, every: "3M" }).spec.contract.observationTimes).toEqual([0.25, 0.5, 0.75, 1]);
  expect(check({ from: "6M", to: "2Y", every: 0.5 }).spec.contract.observationTimes).toEqual([1, 1.5, 2]);
});

test("a date on a weekend or a holiday moves on, or back if that would leave the month", () => {
  // 31 May, 31 August and 30 November 2025 are on weekends, as is 28 February 2026.
  expect(datesOf({ from: "2025-01-31", to: "2025-08-31", every: "1M" }, "2025-01-31", ["2025-06-30"])).toEqual(
    ["02-28", "03-31", "04-30", "05-30", "06-27", "07-31", "08-29"].map((day) => `2025-${day}`),
  );
  // 12 April is a Saturday, and the Monday after it is a holiday here. May's date is still the 12th.
  expect(datesOf({ to: "2M", every: "1M" }, "2025-03-12", ["2025-04-14"])).toEqual(["2025-04-15", "2025-05-12"]);
});

test("business days skip weekends and holidays", () => {
  const schedule = { to: "2025-04-23", every: "business day" };
  expect(datesOf(schedule, "2025-04-16", ["2025-04-18", "2025-04-21"])).toEqual([
    "2025-04-17",
    "2025-04-22",
    "2025-04-23",
  ]);
});

test("any monthly schedule has one weekday in each month", () => {
  fc.assert(
    fc.property(fc.integer({ min: 15_000, max: 25_000 }), fc.integer({ min: 1, max: 40 }), (day, months) => {
      const start = new Date(day * DAY);
      const dates = datesOf({ to: `${months}M`, every: "1M" }, iso(start)).map((date) => new Date(date));
      expect(dates.map((date) => date.getUTCMonth())).toEqual(
        Array.from({ length: months }, (_, k) => (start.getUTCMonth() + k + 1) % 12),
      );
      expect(dates.filter((date) => [0, 6].includes(date.getUTCDay()))).toEqual([]);
    }),
  );
});

test("an end that a term sheet has already rolled adds no date, and a true stub is pointed out", () => {
  const from = "2025-03-08";
  expect(datesOf({ from, to: "2026-03-09", every: "6M" }, "2025-03-12")).toEqual(["2025-09-08", "2026-03-09"]);
  expect(check({ from, to: "2026-03-09", every: "6M" }, { date: "2025-03-12" }).warnings).toEqual([]);
  const { spec, warnings } = check({ to: "14M", every: "6M" });
  expect(spec.contract.observationTimes).toEqual([0.5, 1, 14 / 12]);
  expect(warnings).toEqual([expect.stringContaining("the last period is short")]);
});

test("an option's schedule does not move past its maturity", () => {
  const contract = { ...put, maturity: "2025-04-12", exercise: "bermudan", exerciseTimes: { to: "1M", every: "1M" } };
  const { spec } = validateSpec({ market: { ...one, date: "2025-03-12" }, contract });
  expect(spec.contract.exerciseTimes).toEqual([31 / 365]);
});

test.each([
  [{ to: 1, every: "business day" }, {}, ".every", /needs market\.date/],
  [{ to: 1, every: "often" }, {}, ".every", /Give a tenor such as 3M/],
  [{ to: 1, every: "0D" }, {}, ".every", /Give a tenor/],
  [{ to: 1, every: 0.1234 }, { date: "2025-03-12" }, ".every", /no whole number of months or days/],
  [{ to: 1, every: 1e-9 }, {}, "", /more than the limit/],
  [{ from: 2, to: 1, every: "3M" }, {}, ".to", /not after 2/],
  [{ from: "2025-03-14", to: "2025-03-16", every: "business day" }, { date: "2025-03-12" }, "", /no business day/],
  [["2025-09-08", "2025-06-09"], { date: "2025-03-12" }, "[1]", /2025-06-09.*2025-09-08/],
])("refuses %j", (schedule, dates, place, message) => {
  const error = refusal(() => check(schedule, dates));
  expect(error.field).toBe(`contract.observationTimes${place}`);
  expect(error.message).toMatch(message);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { dateOfTime, validateSpec, yearsFromToday } from "../../src";
import { one, put, refusal } from "../specs";

const dated = { date: "2025-03-12" };
const DAY = 86_400_000;

test.each([
  [0.25, 0.25],
  ["0.25", 0.25],
  ["90/365", 90 / 365],
  ["6M", 0.5],
  ["2Y", 2],
  ["10D", 10 / 365],
  ["1W", 7 / 365],
  ["1y6m", 1.5],
  ["3 months", 0.25],
])("with no date, %j is %f years", (time, years) => {
  expect(yearsFromToday(time, {})).toBeCloseTo(years, 15);
});

test.each([
  ["2025-03-12", 0],
  ["2025-06-09", 89],
  ["2028-03-12", 1096],
  ["90/365", 90],
  ["6M", 184],
  ["2Y", 730],
  ["10D", 10],
  ["1W", 7],
  ["25/03/2025", 13],
  ["3/25/2025", 13],
  ["04.04.2025", 23],
  ["2025/04/03", 22],
  ["8 Apr 2025", 27],
  ["April 8, 2025", 27],
  ["2025-04-08 00:00:00", 27],
  [new Date("2025-04-08"), 27],
])("from 12 March 2025, %j is %i days", (time, days) => {
  expect(yearsFromToday(time, dated)).toBe(days / 365);
});

test("a month from the 31st is the end of a shorter month", () => {
  expect(yearsFromToday("1M", { date: "2024-01-31" })).toBe(29 / 365);
  expect(yearsFromToday("1Y", { date: "2024-02-29" })).toBe(365 / 365);
});

test("a date is its days from the valuation date over 365, as the clock in UTC counts them", () => {
  const iso = (day) => new Date(day * DAY).toISOString().slice(0, 10);
  fc.assert(
    fc.property(fc.nat(40_000), fc.nat(18_000), (today, days) => {
      expect(yearsFromToday(iso(today + days), { date: iso(today) })).toBe(days / 365);
      expect(dateOfTime(days / 365, { date: iso(today) })).toBe(iso(today + days));
    }),
  );
});

test.each([
  [{}, "2027-03-08", /needs market\.date\. Add the valuation date/],
  [dated, "2027-02-29", /does not exist\. Check its day and month/],
  [dated, "2027-13-01", /does not exist/],
  [dated, "03/04/2027", /reads two ways\. Write 2027-04-03 or 2027-03-04/],
  [dated, "25/03/27", /no year of four digits/],
  [dated, "03/2027", /may be a month or a fraction/],
  [dated, "2025-03-11", /is 2025-03-11, before market\.date 2025-03-12\. The contract has expired/],
  [dated, "2027-03-08T17:30", /has a time of day/],
  [dated, new Date("2027-03-07T23:00Z"), /has a time of day/],
  [dated, "2207-03-08", /more than \d+ years from today/],
  [dated, 46454, /a date such as 2027-03-08/],
  [dated, "1.5M", /not a time/],
  [dated, "1/0", /Give years from today/],
  [dated, "soon", /not a time/],
])("in the market %j the maturity %j is refused", (dates, maturity, message) => {
  const error = refusal(() => validateSpec({ market: { ...one, ...dates }, contract: { ...put, maturity } }));
  expect(error.field).toBe("contract.maturity");
  expect(error.message).toMatch(message);
});

test.each([
  [{ date: "03/04/2025" }, "market.date", /reads two ways/],
  [{ date: "today" }, "market.date", /not a date/],
  [{ date: 45728 }, "market.date", /a date as text/],
  [{ holidays: ["2025-12-25"] }, "market.holidays", /needs market\.date/],
  [{ ...dated, holidays: ["2025-12-25", "2025-04-31"] }, "market.holidays[1]", /does not exist/],
])("the market's own dates are checked: %j", (dates, field, message) => {
  const error = refusal(() => validateSpec({ market: { ...one, ...dates }, contract: put }));
  expect(error.field).toBe(field);
  expect(error.message).toMatch(message);
});

test("every time in a spec may be a date, and a checked spec checks to itself", () => {
  const table = {
    times: ["2025-03-12", "1Y"],
    spots: [80, 120],
    values: [
      [0.3, 0.2],
      [0.25, 0.2],
    ],
  };
  const barrier = { direction: "down", knock: "out", level: 70, monitoringTimes: ["1W", "2025-06-09"] };
  const { spec } = validateSpec({
    market: { ...one, ...dated, vols: [table], rate: { times: ["6M", "2027-03-12"], zeroRates: ["4%", "3%"] } },
    contract: { ...put, maturity: "1Y", exercise: "bermudan", exerciseTimes: ["6M", 0.75], barriers: [barrier] },
    solver: { keepTimes: ["2025-03-13"] },
  });
  expect(spec).toMatchObject({
    market: { vols: [{ times: [0, 1] }], rate: { times: [184 / 365, 2], zeroRates: [0.04, 0.03] } },
    contract: { maturity: 1, exerciseTimes: [184 / 365, 0.75], barriers: [{ monitoringTimes: [7 / 365, 89 / 365] }] },
    solver: { keepTimes: [1 / 365] },
  });
  expect(validateSpec(JSON.parse(JSON.stringify(spec)))).toEqual({ spec, warnings: [] });
});

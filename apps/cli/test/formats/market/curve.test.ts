import { expect, test } from "vitest";
import { csv, data, resolve } from "./read";

const read = (rows: string, settings = {}, market = {}) => resolve(csv(rows), { rate: data(settings), ...market });
const zeroRates = [0.04, 0.0425, 0.045];
const tenors = { times: ["3M", "1Y", "2Y"], zeroRates };

test.each([
  ["decimals", "Tenor,Rate / 3M,0.04 / 1Y,0.0425 / 2Y,0.045"],
  ["percent signs", "tenor,zero_rate / 3m,4% / 1y,4.25 % / 2y,4.5%"],
  ["bare percentages in any order", "Zero,Maturity / 4.5,2 years / 4,3 months / 4.25,1 Yr"],
  ["basis points", "Tenor,Rate (bp) / 3M,400 / 1Y,425 / 2Y,450"],
  ["a row of units", "Tenor,Rate / ,bp / 3M,400 / 1Y,425 / 2Y,450"],
  ["no header", "3M,4 / 1Y,4.25 / 2Y,4.5"],
  ["times across", "Tenor,3M,1Y,2Y / Rate,4,4.25,4.5"],
  ["times across and no header", "3M,1Y,2Y / 4,4.25,4.5"],
  ["decimal commas", "Tenor;Rate / 3M;4,00% / 1Y;4,25% / 2Y;4,50%"],
  ["three decimals after a comma", "Tenor;Rate / 3M;4,000 / 1Y;4,250 / 2Y;4,500"],
  ["titles", "USD curve,, / As of,2026-03-02, /  / Tenor,Rate, / 3M,4, / ,, / 1Y,4.25, / 2Y,4.5,"],
  ["comments", "# tenor,rate / 3M,4 / # checked, twice / 1Y,4.25 / 2Y,4.5"],
  ["a Markdown table", "| Tenor | Rate | / |---|---:| / | 3M | 4% | / | 1Y | 4.25% | / | 2Y | 4.5% |"],
  ["spaces", "Tenor  Rate / 3M     4% / 1Y     4.25% / 2Y     4.5%"],
  ["a repeated header and pillar", "Tenor,Rate / 3M,4 / 1Y,4.25 / Tenor,Rate / 12M,4.25 / 2Y,4.5"],
])("a curve with %s", async (_, rows) => {
  const { market, warnings } = await read(rows);
  expect([market.rate, warnings]).toEqual([tenors, []]);
});

test.each([
  ["T,r / 0.25,4 / 1,4.25 / 2,4.5", {}, [0.25, 1, 2]],
  ["Days,Rate / 73,4 / 365,4.25 / 730,4.5", {}, [0.2, 1, 2]],
  ["Tenor,Rate / 3,4 / 12,4.25 / 24,4.5", { timeUnit: "months" }, ["3M", "12M", "24M"]],
  ["Tenor,Rate / O/N,4 / 1w,4.25 / 1Y6M,4.5", {}, ["1D", "1W", "1Y6M"]],
  ["Date,Rate / 01/06/2026,4 / 15/09/2026,4.25 / 02/03/2027,4.5", {}, ["2026-06-01", "2026-09-15", "2027-03-02"]],
  ["Date,Rate / 6/1/2026,4 / 9/15/2026 0:00,4.25 / 3/2/2027,4.5", {}, ["2026-06-01", "2026-09-15", "2027-03-02"]],
  [
    "Date,Rate / 1.6.2026,4 / 1.9.2026,4.25 / 2.3.2027,4.5",
    { dateOrder: "day-first" },
    ["2026-06-01", "2026-09-01", "2027-03-02"],
  ],
  ['Date,Rate / 20260601,4 / "Sep 15, 2026",4.25 / 2MAR2027,4.5', {}, ["2026-06-01", "2026-09-15", "2027-03-02"]],
])("the times of %s", async (rows, settings, times) => {
  const { market, warnings } = await read(rows, settings);
  expect([market.rate, warnings]).toEqual([{ times, zeroRates }, []]);
});

test.each([
  ["Tenor,DF / 1Y,0.96 / 2Y,0.92", {}],
  ["Tenor,Discount Factor / 1Y,96 / 2Y,92", {}],
  ["Tenor,Zero,DiscountFactor / 1Y,4.1,0.96 / 2Y,4.2,0.92", {}],
  ["1Y,0.96 / 2Y,0.92", { holds: "discountFactors" }],
])("discount factors in %s", async (rows, settings) => {
  expect((await read(rows, settings)).market.rate).toEqual({ times: ["1Y", "2Y"], discountFactors: [0.96, 0.92] });
});

test.each([
  ["Tenor,EUR,USD / 3M,2,4 / 1Y,2,4.25 / 2Y,2,4.5", { column: "usd" }],
  ["Curve,3M,1Y,2Y / EUR,2,2,2 / USD,4,4.25,4.5", { name: "USD" }],
  ["Ccy,Tenor,Rate / EUR,6M,2 / USD,3M,4 / USD,1Y,4.25 / USD,2Y,4.5", { name: "USD" }],
])("one of the curves in %s, which must be chosen", async (rows, settings) => {
  expect(await read(rows, settings)).toMatchObject({ market: { rate: tenors }, warnings: [] });
  await expect(read(rows)).rejects.toThrow(/EUR, USD.*beside "file"/);
});

test("a yield and a quanto's rate may be curves", async () => {
  const quanto = { rate: data(), fxVol: 0.1, correlation: 0 };
  const { market } = await read("Tenor,Rate / 3M,4 / 1Y,4.25 / 2Y,4.5", {}, { dividends: [{ yield: data() }], quanto });
  expect(market).toMatchObject({ dividends: [{ yield: tenors }], quanto: [{ rate: tenors, fxVol: 0.1 }] });
});

test.each([
  ["Tenor,Rate,Source / 1Y,4,BBG", '"Source" is not used'],
  ["Tenor,Rate / 1Y,4 / 2Y,#N/A", "line 3, column 2 has no value"],
  ["Tenor,Rate / 1Y,4 / Source: the desk", "line 3 is outside the table"],
  ["Tenor,SOFR / 1Y,4", 'taken from "SOFR"'],
  ["Tenor,2026-03-02 / 1Y,4 / 2Y,4", 'taken from "2026-03-02"'],
  ["Date,Rate / 19-Mar-27,4", "is read as 2027-03-19"],
  ["Date,Rate / 46465,4", "is read as 2027-03-19"],
  ["Tenor,Rate (semi-annual) / 1Y,4", "continuously compounded"],
])("%s warns: %s", async (rows, warning) => {
  expect((await read(rows)).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["Tenor,Rate / 1Y,0.25 / 2Y,0.5", 'line 3, column 2: "0.5" may be 0.5% or 50%. Add "unit"'],
  ["Tenor,Rate / 1Y,-0.1 / 2Y,0.05", "may be -0.1% or -10%"],
  ["JPY rates in % / Tenor,Rate / 1Y,0.04", "the header says percent"],
  ["Tenor,Rate (%) / 1Y,0.04", "the header says percent"],
  ["Tenor,Rate / 1Y,0.04 / 2Y,4.1", '"0.04" looks like a decimal, but "4.1" at line 3'],
  ["1Y,0.96 / 2Y,0.92", "may be a discount factor or a zero rate"],
  ["Date,Rate / 01/06/2026,4 / 01/09/2026,4", "day 1 of month 6, or day 6 of month 1"],
  ["Date,Rate / 13/06/2026,4 / 09/15/2026,4", "has the month first"],
  ["Date,Rate / 31/06/2026,4", '"31/06/2026", which does not exist'],
  ["Tenor,Rate / 1,4 / 3,4 / 6,4 / 12,4", "may count years, months or days"],
  ["Tenor,Rate / 12M,4 / 1Y,4.1", '"4.1" disagrees with "4" at line 2, column 2'],
  ["Tenor,Rate / 1Y,4 / 2Y,#REF!", 'line 3, column 2: "#REF!" is not a number'],
  ["Tenor,Rate / 1Y,4 / soon,4", "line 3, column 1"],
  ["Tenor,Rate / 1Y,0.04 / #REF!,0.04", "line 3, column 1"],
  ["Tenor,Rate / 1Y,0.1 / 2Y,0.1 / Total,0.2", '"Total" is not a time'],
  ["Tenor,Rate / 1Y,4 / ,4", "has no time"],
  ["Tenor,Rate / 1Y,4,25 / 2Y,4,5", /left over|any of/],
  ["Tenor,Swap rate / 1Y,4", '"Swap rate" is not what is read here'],
  ["Expiry,Vol / 1Y,20", '"Vol" is not what is read here'],
  ["Tenor,Rate", "no table of numbers"],
])("%s is refused: %s", async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message);
  await expect(read(rows)).rejects.toThrow("data.csv: ");
});

test("a unit settles small rates", async () => {
  const { market } = await read("Tenor,Rate / 1Y,(0.25) / 2Y,0.5", { unit: "percent" });
  expect(market.rate).toMatchObject({ zeroRates: [-0.0025, 0.005] });
});

test.each([
  [{ units: "percent" }, "market.rate.units cannot stand beside file"],
  [{ strikes: "percent" }, "market.rate.strikes cannot stand beside file"],
  [{ unit: "pct" }, "Give decimal or percent or bp"],
  [{ file: "absent.csv" }, "no such file"],
])("the reference %j is refused", async (settings, message) => {
  await expect(read("1Y,4", settings)).rejects.toThrow(message);
});

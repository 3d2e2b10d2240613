import { expect, test } from "vitest";
import { csv, data, resolve } from "./read";

const read = (rows: string, dividends: unknown = [data()]) => resolve(csv(rows), { dividends });
const cash = [
  { time: "2025-12-15", amount: 1.2 },
  { time: "2026-06-15", amount: 1.25 },
];

test.each([
  "Ex-Date,Amount / 2026-06-15,1.25 / 2025-12-15,1.2",
  "Dividend,Ex-Dividend Date / $1.20,12/15/2025 / $1.25,6/15/2026",
  "Date;Div / 15.12.2025;1,20 € / 15.06.2026;1,25 €",
  "Ex date,2025-12-15,2026-06-15 / Amount,1.2,1.25",
])("cash in %s", async (rows) => {
  expect(await read(rows)).toMatchObject({ market: { dividends: [{ cash }] }, warnings: [] });
});

test("the ex-date is used, and the other dates are named", async () => {
  const { market, warnings } = await read(
    "Pay Date,Ex Date,Amount / 2026-01-05,2025-12-15,1.2 / 2026-07-01,2026-06-15,1.25",
  );
  expect([market.dividends, warnings]).toEqual([[{ cash }], ['data.csv: "Pay Date" is not used.']]);
});

test.each([
  ["Tenor,Dividend yield / 1Y,2 / 2Y,2.5", { yield: { times: ["1Y", "2Y"], zeroRates: [0.02, 0.025] } }],
  ["Ticker,Yield / BOLT,3.1 / ACME,0.5", { yield: 0.005 }],
  ["Expiry,Forward / 1Y,252 / 6M,251", { times: ["6M", "1Y"], forwards: [251, 252] }],
  ["6M,251 / 1Y,252", { times: ["6M", "1Y"], forwards: [251, 252] }],
  ["2025-12-15,1.2 / 2026-06-15,1.25", { cash }],
])("%s is told by its header or its values", async (rows, expected) => {
  expect((await read(rows)).market.dividends).toEqual([expected]);
});

test("the key that a file stands under says what it holds", async () => {
  const under = async (entry: object) => (await read("1Y,0.02", [entry])).market.dividends;
  expect(await under({ yield: 0.01, Cash: data() })).toEqual([{ yield: 0.01, Cash: [{ time: "1Y", amount: 0.02 }] }]);
  expect(await under({ yield: data() })).toEqual([{ yield: { times: ["1Y"], zeroRates: [0.02] } }]);
  expect(await under({ forwards: data() })).toEqual([{ times: ["1Y"], forwards: [0.02] }]);
});

test.each([
  ["1Y,0.02", "may be one payment or an annual yield"],
  ["Ex date,Dividend / 2026-06-15,2%", "may be one payment or an annual yield"],
  ["Date,Amount,Yield / 2026-06-15,1.25,2%", 'Add "holds": "cash" or "yield"'],
  ["Date,Amount / 2026-06-15,1.25 / 2026-06-15,3", "disagrees"],
  ["Date,Amount / 2026-06-15,-1.25", "is negative"],
])("%s is refused: %s", async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message);
});

test("in a schedule for all assets, one without rows pays nothing, with a warning", async () => {
  const rows = csv("Ticker,Ex-date,Amount / ACME,15/12/2025,1.2 / BOLT,01/04/2026,0.3 / ACME,15/06/2026,1.25");
  const universe = { names: ["ACME", "BOLT", "CRUX"], spots: [250, 50, 10], dividends: data() };
  const { market, warnings } = await resolve(rows, universe);
  expect(market.dividends).toEqual([{ cash }, { cash: [{ time: "2026-04-01", amount: 0.3 }] }, { cash: [] }]);
  expect(warnings).toEqual([expect.stringContaining("CRUX is taken to pay no cash dividends")]);
});

test("a schedule with a column for each asset", async () => {
  const rows = csv("Ex-date,BOLT,ACME / 2025-12-15,,1.2 / 2026-04-01,0.3, / 2026-06-15,,1.25");
  const { market, warnings } = await resolve(rows, { dividends: { cash: data() } });
  expect([market.dividends, warnings]).toEqual([[{ cash }], []]);
});

const TWO = { names: ["ACME", "BOLT"], spots: [250, 50], dividends: data() };

test.each([
  ["Ticker,Date,Amount / ACME,2026-06-15, / ACME,2026-12-15,1 / BOLT,2026-04-01,1", "line 2, column 3 has no value"],
  [
    "Ticker,Date,Amount / ACME.,2026-06-15,1 / ＡＣＭＥ,2026-12-15,1 / BOLT,2026-04-01,1",
    '"ACME." are not used for ACME',
  ],
  ["Date,Amount / 2026-06-15,1 / 2026-04-01,1", "it names no assets"],
])("in %s no dividend is lost or lent in silence", async (rows, warning) => {
  expect((await resolve(csv(rows), TWO)).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["Ticker,Date,Amount / ACME,2026-06-15,#DIV/0! / BOLT,2026-04-01,1", 'line 2, column 3: "#DIV/0!" is not a number'],
  ["Ticker,Date,Amount / ACME US Equity,2026-06-15,1 / BOLT,2026-04-01,1", "It has ACME US Equity. Use the same names"],
  [
    "Ticker,Date,Amount / ACME,2026-06-15,1 / ,2026-12-15,1 / BOLT,2026-04-01,1",
    "line 3, column 1: the row has no name",
  ],
  ["Ticker,Date,Amount / ,2026-06-15,1", "It has no names"],
])("the schedule %s is refused: %s", async (rows, message) => {
  await expect(resolve(csv(rows), TWO)).rejects.toThrow(message);
});

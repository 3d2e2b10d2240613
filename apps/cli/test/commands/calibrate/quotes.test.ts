import { type Spec, validateSpec } from "@fullgrid/bs-pricing";
import { expect, test, vi } from "vitest";
import { readQuotes } from "../../../src/commands/calibrate/quotes";
import { scratch } from "../../harness";

const file = scratch();
const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
const market = { date: "2027-01-04", names: ["ACME", "T"], spots: [10, 11], vols: 0.2, rate: 0, correlation: 0 };
const put = { payoff: "basket", type: "put", strike: 21, maturity: 1 } as const;
const read = (text: string, changes: Partial<Spec> = {}) =>
  readQuotes(file("quotes.csv", text), validateSpec({ market, contract: put, ...changes }).spec, {});

async function warningsOf(text: string, changes?: Partial<Spec>) {
  stderr.mockClear();
  await read(text, changes);
  return stderr.mock.calls.join("");
}

test("a blank cell leaves the spec's value, and an asset's name wins over a field's", async () => {
  expect(await read("Quotes of today\nId;Type;Strike;Maturity;T;Price\nq1;CALL;20,5;0,5;;1,25\n;;;;12;2\n")).toEqual([
    { label: "q1", type: "call", strike: 20.5, maturity: 0.5, price: 1.25 },
    { label: "line 4", spots: [10, 12], price: 2 },
  ]);
});

test("the spots may share one cell", async () => {
  expect(await read('spots,price\n"9.5,12",1\n9 11,2\n')).toMatchObject([{ spots: [9.5, 12] }, { spots: [9, 11] }]);
});

test("a maturity that is no number is a date, a tenor or a fraction", async () => {
  const quotes = await read("Expiry date;price\n2027-06-18;1\n6M;2\n90/365;3\n0,5;4\n");
  expect(quotes.map(({ maturity }) => maturity)).toEqual(["2027-06-18", "6M", "90/365", 0.5]);
});

test("a column that is not used is named", async () => {
  await read("strik,price\n20,1\n");
  expect(stderr).toHaveBeenLastCalledWith(expect.stringContaining("ignored: strik."));
});

test.each([
  ["20,1.5\n", 'no column is headed "price"'],
  ["strike,price\n", "no quotes"],
  ["strike,price\n20,\n", "line 2, column 2: price is empty"],
  ["id,strike,price\na,20,1\nb,21,2\nTotal,41,3\n", 'line 4: "Total" marks a summary'],
  ["type,price\nstraddle,1\n", "Write call or put"],
  ["type,style,price\neuropean call,american,1\n", "contradicts"],
  ["strike,bid\n20,1\n", "a bid or an ask alone"],
  ["bid,ask\n2,1\n", "the bid 2 is above the ask 1"],
  ["Price (USD),Price (EUR)\n2,1\n", "columns 1 and 2 could each be the price"],
  ["maturity,price\n90,1\n30,2\n", "maturity (days)"],
  ["Expiry (trading days),price\n90,1\n", "business days"],
  ["expiry,price\n03/06/2027,1\n", "maturity (dd/mm/yyyy)"],
  ["Strike (%),price\n90,1\n", "not clear of what"],
  ["strike,price\n20,5%\n", "not clear of what"],
  ["strike,price\n1,020.5,1\n", "thousands"],
  ["strike;price\n20;1.250\n", "--decimal"],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("S1 is the market's first asset, wherever the contract has it", async () => {
  const picked = { ...market, names: ["S3", "S1"], spots: [30, 10] };
  expect(await read("S1,price\n11,2\n", { market: picked })).toMatchObject([{ spots: [30, 11] }]);
});

test.each([
  "Strike Price,Maturity (years),Option Type,Mid\n20,0.2,Call,1.5\n",
  "K,Expiry (days),C/P,Market Price (USD)\n20,73,C,1.5\n",
  "strike_px,DaysToExpiry,cp_flag,Bid,Ask\n20,73,calls,1.4,1.6\n",
  "Exercise price,Time to maturity,Put/Call,PX_BID,PX_ASK,PX_LAST\n20,0.2,call option,0,0,1.5\n",
  "# Price, as of today\n# strike,T (yrs),right,premium\n20,0.2,c,1.5\n# 21,0.2,c,9\n",
  "strike,expiry,type,price\nUSD,days,-,USD\n20,73,call,1.5\n",
  "Strike,Days,Call\n20,73,1.5\n",
])("reads a desk's headers in %j", async (text) => {
  expect(await read(text)).toMatchObject([{ strike: 20, maturity: 0.2, type: "call", price: 1.5 }]);
  expect(await warningsOf(text)).toBe("");
});

test("dates are read as a spreadsheet writes them", async () => {
  const maturities = async (text: string) => (await read(text)).map(({ maturity }) => maturity);
  expect(await maturities("Expiration,price\n18/06/2027,1\n03/09/2027,1\n17-Dec-27,1\n20280317,1\n")).toEqual([
    "2027-06-18",
    "2027-09-03",
    "2027-12-17",
    "2028-03-17",
  ]);
  expect(await maturities("Expiry (mm/dd/yyyy),price\n03/09/2027,1\n")).toEqual(["2027-03-09"]);
  expect(await maturities("Tenor (weeks),price\n2,1\n")).toEqual([14 / 365]);
});

test("the kind of exercise may stand alone or with the type", async () => {
  expect(await read("Type,Style,price\nP,Amer,1\nEuropean call,,1\nPE,E,1\n")).toMatchObject([
    { type: "put", exercise: "american" },
    { type: "call", exercise: "european" },
    { type: "put", exercise: "european" },
  ]);
});

test("a chain gives a call and a put in each row", async () => {
  expect(await read("Call Bid,Call Ask,Strike,Put Bid,Put Ask\n2,3,20,1,2\n1,2,22,,\n")).toMatchObject([
    { label: "line 2 call", type: "call", strike: 20, price: 2.5 },
    { label: "line 2 put", type: "put", strike: 20, price: 1.5 },
    { type: "call", strike: 22, price: 1.5 },
  ]);
});

test("spots are found and read as in a file of scenarios, and ids keep their digits", async () => {
  expect(await read("Trade ID,T US Equity,T (years),Spot ACME,price\n12345678901234567891,+10%,2,9,1\n")).toMatchObject(
    [{ label: "12345678901234567891", spots: [9, 12.1], maturity: 2 }],
  );
});

test("a percentage is of a lone asset's spot, or of a note's notional", async () => {
  const one = { market: { ...market, names: ["ACME"], spots: [20] } };
  expect(await read("Strike (%),Underlying Price,price\n90,,1\n110%,30,1\n", one)).toMatchObject([
    { strike: 18 },
    { strike: 33 },
  ]);
  const levels = { initialLevels: [10, 11], autocallLevel: 1, couponLevel: 0.7, knockInLevel: 0.6 };
  const contract = { payoff: "autocallable", notional: 1000, observationTimes: [1], coupon: 40, ...levels } as const;
  expect(await read("strike,price\n90%,98.5%\n", { contract })).toMatchObject([{ strike: 0.9, price: 985 }]);
  expect(await warningsOf("price\n98.5\n", { contract })).toContain("percentage of the notional");
});

test("columns that look like inputs, and slips of unit, get a warning of their own", async () => {
  const warnings = await warningsOf("price,Implied Vol,rate,bid,,strike\n1,0.2,0.01,1,x,0.9\n");
  expect(warnings).toContain("do NOT change the fit: Implied Vol, rate.");
  expect(warnings).toContain("ignored: bid, column 5.");
  expect(warnings).toContain("the strike is 0.9, against 21");
});

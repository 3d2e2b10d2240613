import { expect, test, vi } from "vitest";
import { readQuotes } from "../../../src/commands/calibrate/quotes";
import { scratch } from "../../harness";

const file = scratch();
const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
const read = (text: string) => readQuotes(file("quotes.csv", text), { names: ["ACME", "T"], spots: [10, 11] }, {});

test("a blank cell leaves the spec's value, and an asset's name wins over a field's", async () => {
  expect(await read("Quotes of today\nId;Type;Strike;Maturity;T;Price\nq1;CALL;20,5;0,5;;1,25\n;;;;12;2\n")).toEqual([
    { label: "q1", type: "call", strike: 20.5, maturity: 0.5, price: 1.25 },
    { label: "line 4", spots: [10, 12], price: 2 },
  ]);
});

test("the spots may share one cell", async () => {
  expect(await read('spots,price\n"9.5,12",1\n9 11,2\n')).toMatchObject([{ spots: [9.5, 12] }, { spots: [9, 11] }]);
});

test("a maturity that is no number is left for the library to read as a time", async () => {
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
  ["strike,price\n20,\n", "line 2: price is empty"],
  ["id,strike,price\na,20,1\nb,21,2\nTotal,41,3\n", 'line 4: "Total" marks a summary'],
  ["type,price\nstraddle,1\n", "Write call or put"],
  ["strike;price\n20;1.250\n", "--decimal"],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("S1 is the market's first asset, wherever the contract has it", async () => {
  const assets = { names: ["S3", "S1"], spots: [30, 10] };
  expect(await readQuotes(file("quotes.csv", "S1,price\n11,2\n"), assets, {})).toMatchObject([{ spots: [30, 11] }]);
});

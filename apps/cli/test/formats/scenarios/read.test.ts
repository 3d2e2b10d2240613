import { expect, test } from "vitest";
import { collect } from "../../../src/io/iterables";
import { openScenarios, readScenarios, type ScenarioFlags } from "../../../src/formats/scenarios/read";
import { streamOf } from "../../harness";

const assetsOf = (names: string[], spots = names.map((_, at) => 10 + at)) => ({ names, spots });
const open = (text: string, flags: ScenarioFlags, assets: ReturnType<typeof assetsOf>) =>
  openScenarios({ path: "s.csv", text: streamOf(text) }, assets, flags);
const warningsOf = async (text: string) => (await open(text, {}, assetsOf(["ACME", "BOLT"]))).warnings.join("\n");

/** Each row's spots, or why it has none. */
async function read(text: string, flags: ScenarioFlags = {}, names = ["ACME", "BOLT"], today?: number[]) {
  const assets = assetsOf(names, today);
  const { dialect, pieces } = await open(text, flags, assets);
  const batches = (await collect(pieces)).map((piece) => readScenarios(piece, dialect, assets));
  return batches.flatMap(({ records, spots, faults }) =>
    records.map((_, row) => faults.get(row) ?? spots.map((column) => column[row])),
  );
}

test.each<[string, string, ScenarioFlags?]>([
  ["a header", "ACME,BOLT\n10.5,11\n9,12.25\n"],
  ["no header", "10.5,11\n9,12.25"],
  ["headers in another case and order", " bolt , Acme\n11,10.5\n12.25,9\n"],
  ["numbered headers", "S2,S1\n11,10.5\n12.25,9\n"],
  ["other headers, in order", "x,y\n10.5,11\n9,12.25\n"],
  ["extra columns", "n,ACME,note,BOLT\n1,10.5,a;b,11\n2,9,c;d,12.25\n"],
  ["a label and no header", "up,10.5,11\ndown,9,12.25\n"],
  ["a title and blank rows", "Run of 3 May, 2026\n\n,\nACME,BOLT\n10.5,11\n\n,,\n9,12.25\n\n"],
  ["a title and no header", "Stress test\n10.5,11\n9,12.25\n"],
  ["semicolons and decimal commas", "ACME;BOLT\n10,5;11\n9;12,25\n"],
  ["the same without a header", "10,5;11,0\n9,0;12,25\n"],
  ["three decimals, which could be thousands", "ACME;BOLT\n10,500;11,000\n9,000;12,250\n"],
  ["quoted decimal commas", 'ACME,BOLT\n"10,5",11\n9,"12,25"\n'],
  ["tabs", "ACME\tBOLT\n10,5\t11\n9\t12,25\n"],
  ["a sep line", "sep=|\nACME|BOLT\n10.5|11\n9|12.25\n"],
  ["aligned columns", "ACME   BOLT\n10.5     11\n   9  12.25\n"],
  ["a header in a comment", "# ACME,BOLT\n1.05e+01,1.1e+01\n9,12.25\n"],
  ["trailing delimiters", "ACME,BOLT,,\n10.5,11,,\n9,12.25,,\n"],
  ["full-width digits", "ACME,BOLT\n１０．５,１１\n9,12.25\n"],
  ["a block of Markdown", "```csv\nACME,BOLT\n10.5,11\n9,12.25\n```\n"],
  ["currency signs", "ACME,BOLT\n$10.50,11 €\n$9,12.25 €\n"],
  ["Bloomberg tickers", "BOLT US Equity,ACME US Equity\n11,10.5\n12.25,9\n"],
  ["exchange suffixes and prefixes", "bolt.oq,NYSE:ACME\n11,10.5\n12.25,9\n"],
  ["words and currencies round the names", "Spot BOLT,ACME (USD)\n11,10.5\n12.25,9\n"],
  ["names in camel case", "spotBOLT,ACME_px_last\n11,10.5\n12.25,9\n"],
  ["companies' names", "Bolt Holdings,Acme Widgets Inc.\n11,10.5\n12.25,9\n"],
  [
    "other figures of the same assets",
    "ACME vol,BOLT spot,delta_BOLT,ACME spot,ACME/BOLT\n9,11,9,10.5,9\n9,12.25,9,9,9\n",
  ],
  ["a mid between a bid and an ask", "ACME bid,ACME mid,ACME ask,BOLT\n10,10.5,11,11\n8,9,10,12.25\n"],
  ["numbered spots", "Spot 2,Spot 1\n11,10.5\n12.25,9\n"],
  ["a title that names the assets", "# For ACME, BOLT\n# seed,42\nBOLT,ACME\n11,10.5\n12.25,9\n"],
  ["NumPy's header over spaces", "# BOLT ACME\n11 10.5\n12.25 9\n"],
  ["comments between the rows", "ACME,BOLT\n# calm\n10.5,11\n# 10,10\n9,12.25\n"],
  ["labels that begin with a hash", "id,ACME,BOLT\n#1,10.5,11\n#2,9,12.25\n"],
  ["a table in Markdown", "| ACME | BOLT |\n|---|---:|\n| 10.5 | 11 |\n| 9 | 12.25 |\n"],
  ["files that were joined", "ACME,BOLT\n10.5,11\nACME,BOLT\n9,12.25\n"],
  ["a row of units", "BOLT,ACME\nUSD,USD\n11,10.5\n12.25,9\n"],
  ["a data frame's numbers", ",0,1\n0,10.5,11\n1,9,12.25\n"],
  ["tickers of another market", "7203,0011\n10.5,11\n9,12.25\n"],
  ["an id and a vol beside columns in order", "id,x,vol,y\n1,10.5,0.2,11\n2,9,0.3,12.25\n"],
  ["labels that mention the assets", "ACME rises,10.5,11\nBOLT rises,9,12.25\n"],
  ["assets down the side", "Asset,up,down\nBOLT,11,12.25\nACME,10.5,9\n"],
  ["the same without a header", "BOLT.N;11;12,25\nACME.N;10,5;9\n"],
  ["the same with numbered scenarios", "Title\n\n,S1,S2\nBOLT,11,12.25\nZED,1,2\nACME,10.5,9\n"],
  ["the same with more columns", "n,Ticker,Ccy,1,2\n1,BOLT,USD,11,12.25\n2,ACME,USD,10.5,9\n"],
  ["columns chosen by number", "1,11,10.5\n2,12.25,9\n", { columns: ["3", "2"] }],
  ["columns chosen by header", "n,b,a\n1,11,10.5\n2,12.25,9\n", { columns: ["A", "B"] }],
])("reads %s", async (_, text, flags) => {
  expect(await read(text, flags)).toEqual([
    [10.5, 11],
    [9, 12.25],
  ]);
});

test("one asset's decimal commas are not taken for delimiters, nor the reverse", async () => {
  expect(await read("ACME\n10,5\n9\n", {}, ["ACME"])).toEqual([[10.5], [9]]);
  expect(await read("n,ACME\n1,10\n2,9\n", {}, ["ACME"])).toEqual([[10], [9]]);
  expect(await read("ACME,n\n10,1\n9,2\n", {}, ["ACME"])).toEqual([[10], [9]]);
});

test.each([
  ["too many columns of numbers", "1,10,11\n2,9,12\n", /3 columns of numbers.*--columns/],
  ["too few", "10\n9\n", /1 column of numbers/],
  ["a header with only some of the names", "ACME,BOTL\n10,11\n", /line 1.*no column for BOLT/],
  ["a name twice", "ACME,BOLT,ACME\n10,11,12\n", /columns 1 and 3 could each be ACME/],
  ["a bid and an ask", "ACME bid,ACME ask,BOLT\n10,11,12\n", /columns 1 and 2 could each be ACME/],
  ["a decorated name without the other", "BOLT US Equity,ZED US Equity\n10,11\n", /no column for ACME/],
  ["abbreviations in another order", "BLT,ACM\n10,11\n", /suggests another order/],
  ["initials in another order", "b,a\n10,11\n", /suggests another order/],
  ["numbers in another order", "x2,x1\n10,11\n", /suggests another order/],
  ["a comment in another order", "# columns: BOLT ACME\n10,11\n", /suggests another order/],
  ["a second header in another order", "ACME,BOLT\n10,11\nBOLT,ACME\n11,10\n", /line 3 is another header/],
  [
    "a row for each asset and scenario",
    "1,ACME,10\n1,BOLT,11\n2,ACME,9\n2,BOLT,12\n",
    /lines 1 and 3 are both for ACME/,
  ],
  ["thousands that split a transposed row", "asset,a,b\nACME,1,050.5,9\nBOLT,11,12\n", /line 2.*thousands/],
  ["thousands that split every row", "1,050.5,1,100.5\n", /thousands/],
  ["a transposed table that lacks an asset", "asset,a,b\nACME,10,11\nZED,9,9\n", /no row is for BOLT/],
  ["no rows", "\n\n", /has no rows/],
])("explains %s", async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a bad row gets its line and its reason, and the others are read", async () => {
  expect(await read("ACME,BOLT\n10,n/a\n\n10\n10,5,11,5\n9,12\n")).toEqual([
    'line 2: BOLT is "n/a", which is not a number.',
    "line 4: BOLT is empty.",
    expect.stringContaining("line 5: it has 4 cells for 2 columns"),
    [9, 12],
  ]);
});

test.each(["10,n/a", "10,"])("a bad first row, %s, is not taken for a header or a title", async (row) => {
  expect(await read(`${row}\n9,12\n10,11\n`)).toEqual([expect.stringContaining("line 1: BOLT"), [9, 12], [10, 11]]);
});

test("S1 and S2 do not stand in for other assets of the same market", async () => {
  await expect(read("S1,S2\n10,11\n", {}, ["S3", "S1"])).rejects.toThrow("no column for S3");
});

test("an asset's name may be the decorated one, or part of another's", async () => {
  expect(await read("BOLT,ACME\n11,9\n", {}, ["ACME US Equity", "BOLT.N"])).toEqual([[9, 11]]);
  expect(await read("BRK/B US Equity,BRK/A US Equity\n11,9\n", {}, ["BRK.A", "BRK.B"])).toEqual([[9, 11]]);
  expect(await read("ACME B US Equity,ACME US Equity\n11,9\n", {}, ["ACME", "ACME B"])).toEqual([[9, 11]]);
  expect(await read("T US Equity,F US Equity\n11,9\n", {}, ["F", "T"])).toEqual([[9, 11]]);
  expect(await read("ticker,vol,Spot\nACME,0.2,9\nACME,0.2,11\n", {}, ["ACME"])).toEqual([[9], [11]]);
  expect(await read("asset,s1,s2\nACME,9,11\n", {}, ["ACME"])).toEqual([[9], [11]]);
});

test.each(["0005,7203\n6,7100\n", "5,7203\n6,7100\n", "5 HK Equity,7203.T\n6,7100\n", "5,6\n7203,7100\n"])(
  "numeric tickers are no scenario in %j",
  async (text) => {
    expect(await read(text, {}, ["7203", "0005"], [7000, 5.5])).toEqual([[7100, 6]]);
  },
);

test("spots that equal numeric tickers further down are a scenario", async () => {
  expect(await read("9.5,12\n10,11\n", {}, ["10", "11"])).toEqual([
    [9.5, 12],
    [10, 11],
  ]);
  await expect(read("0700,7203\n6,7100\n", {}, ["7203", "0005"], [7000, 5.5])).rejects.toThrow("no column for 0005");
});

test.each([
  'ACME,BOLT\n"4,500","5,200.50"\n',
  "ACME;BOLT\n4.500;5.200,50\n",
  "ACME;BOLT\n4 500;5'200.5\n",
  'ACME,"4,500"\nBOLT,"5,200.50"\n',
])("reads the thousands in %j", async (text) => {
  expect(await read(text, {}, undefined, [4400, 5100])).toEqual([[4500, 5200.5]]);
});

test.each([
  ["signed moves", "ACME,BOLT\n-10%,+5%\n"],
  ["moves without a header", "-10%,+5%\n"],
  ["moves in a local style", "ACME;BOLT\n−10,0 %;+5,0 %\n"],
  ["an accountant's brackets", "ACME,BOLT\n(10%),+5%\n"],
  ["moves as a spreadsheet saves them", "ACME,BOLT\n-10.00%,5.00%\n"],
  ["a move beside a price", "ACME,BOLT\n-10%,11.55\n"],
  ["shares of the spot", "ACME,BOLT\n90%,105%\n"],
  ["a percent mark in the header", "ACME (%),BOLT (%)\n-10,5\n"],
  ["the same for shares", "ACME (% of spot),BOLT (% of spot)\n90,105\n"],
  ["a header that says move", "ACME move,BOLT move\n-10%,5%\n"],
  ["moves down the side", ",crash\nBOLT,+5%\nACME,-10%\n"],
])("reads %s in percent", async (_, text) => {
  expect(await read(text)).toEqual([[9, 11.55]]);
});

test.each([
  ["ACME,BOLT\n5%,10%\n", /ACME is "5%", which may be a move or a share/],
  ["ACME,BOLT\n-10%,90%\n", /BOLT is "90%", which may be a move or a share/],
  ["ACME shock,BOLT shock\n10,11\n", /may be an amount, a decimal or a percentage/],
  ["ACME (%),BOLT (%)\n-0.1,0.05\n", /may be an amount, a decimal or a percentage/],
])("does not guess at %j", async (text, message) => {
  expect(await read(text)).toEqual([expect.stringMatching(message)]);
});

test("a reading that rests on an inference is stated", async () => {
  expect(await warningsOf("ACME US Equity,Spot BOLT\n-10%,+0%\n")).toBe("");
  expect(await warningsOf("ACME,BOLT\n90%,105%\n")).toContain("share of today's spot");
  expect(await warningsOf("Acme Widgets,BOLT\n10,11\n")).toContain('"Acme Widgets" as ACME');
  expect(await warningsOf("9,12\nACME,BOLT\n10,11\n")).toContain("line 1 holds numbers");
  expect(await warningsOf("Ticker,Ccy,up\nACME,USD,10\nBOLT,USD,11\n")).toContain("not used: Ccy");
});

test("a transposed table may be wider than the sample, and a fault names its column", async () => {
  const row = (name: string, cell: (at: number) => unknown) => [
    name,
    ...Array.from({ length: 6000 }, (_, at) => cell(at)),
  ];
  const rows = [
    row("", (at) => `scenario ${at}`),
    row("BOLT", (at) => (at === 4500 ? "n/a" : 11)),
    row("ACME", (at) => at + 1),
  ];
  const found = await read(rows.join("\n"));
  expect([found.length, found[4500], found[5999]]).toEqual([
    6000,
    expect.stringContaining("column 4502: BOLT"),
    [6000, 11],
  ]);
});

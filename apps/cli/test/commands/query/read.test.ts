import { expect, test, vi } from "vitest";
import { collect } from "../../../src/io/iterables";
import { openScenarios, readScenarios, type ScenarioFlags } from "../../../src/commands/query/read";
import { streamOf } from "../../harness";

vi.spyOn(process.stderr, "write").mockReturnValue(true);

/** Each row's spots, or why it has none. */
async function read(text: string, flags: ScenarioFlags = {}, names = ["ACME", "BOLT"]) {
  const region = { lower: names.map(() => 5), upper: names.map(() => 20) };
  const { dialect, pieces } = await openScenarios({ path: "s.csv", text: streamOf(text) }, names, flags);
  const batches = (await collect(pieces)).map((piece) => readScenarios(piece, dialect, { names, region }));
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

import { expect, test } from "vitest";
import { csv, data, resolve } from "./read";

const MARKET = { names: ["ACME", "BOLT", "CRUX"], spots: [1, 2, 3], correlation: data() };
const read = (rows: string, market = {}) => resolve(csv(rows), { ...MARKET, ...market });
const correlation = [
  [1, 0.4, -0.3],
  [0.4, 1, 0.2],
  [-0.3, 0.2, 1],
];

test.each([
  ["no names", "1,0.4,-0.3 / 0.4,1,0.2 / -0.3,0.2,1"],
  ["names", ",ACME,BOLT,CRUX / ACME,1,0.4,-0.3 / BOLT,0.4,1,0.2 / CRUX,-0.3,0.2,1"],
  ["names above only", "CRUX,ACME,BOLT / 1,-0.3,0.2 / -0.3,1,0.4 / 0.2,0.4,1"],
  ["names beside only", "CRUX,1,-0.3,0.2 / ACME,-0.3,1,0.4 / BOLT,0.2,0.4,1"],
  ["no corner", '"ACME","BOLT","CRUX" / "ACME",1,0.4,-0.3 / "BOLT",0.4,1,0.2 / "CRUX",-0.3,0.2,1'],
  [
    "two orders, and more names",
    "Ticker,bolt,DUNE,crux,acme / CRUX,.2,0,1,-.3 / DUNE,0,1,0,0 / ACME,.4,0,-.3,1 / BOLT,1,0,.2,.4",
  ],
  ["names on the right", "CRUX,BOLT,ACME,Asset / -0.3,0.4,1,ACME / 0.2,1,0.4,BOLT / 1,0.2,-0.3,CRUX"],
  ["a lower triangle", ",ACME,BOLT,CRUX / ACME,1 / BOLT,0.4,1 / CRUX,-0.3,0.2,1"],
  ["a bare lower triangle", "1 / 0.4,1 / -0.3,0.2,1"],
  ["an upper triangle", "1,0.4,-0.3 / ,1,0.2 / ,,1"],
  ["an upper triangle that is flush left", "1 0.4 -0.3 /     1 0.2 /         1"],
  ["no diagonal", ",ACME,BOLT,CRUX / ACME,-,40,-30 / BOLT,,-,20 / CRUX,,,-"],
  ["a lower triangle padded with zeros", "1,0,0 / 0.4,1,0 / -0.3,0.2,1"],
  ["an upper one in another order", ",CRUX,ACME,BOLT / CRUX,1,-0.3,0.2 / ACME,0.00,1,0.4 / BOLT,0.00,0.00,1"],
  ["a bare lower triangle with no diagonal", "0.4 / -0.3,0.2"],
  ["a bare upper triangle with no diagonal", "0.4,-0.3 / 0.2"],
  ["the same in its columns", ",0.4,-0.3 / ,,0.2"],
  ["a named triangle with no diagonal", ",ACME,BOLT / BOLT,0.4 / CRUX,-0.3,0.2"],
  ["percent", "100,40,-30 / 40,100,20 / -30,20,100"],
  [
    "percent signs and decimal commas",
    ";ACME;BOLT;CRUX / ACME;100,0%;40,0%;-30,0% / BOLT;40,0%;100,0%;20,0% / CRUX;-30,0%;20,0%;100,0%",
  ],
  [
    "titles",
    "Correlations, daily / Window,60 / ,ACME,BOLT,CRUX, / ACME,1,0.4,-0.3, / BOLT,0.4,1,0.2, / CRUX,-0.3,0.2,1,",
  ],
  ["a data frame's numbering", ",0,1,2 / 0,1,0.4,-0.3 / 1,0.4,1,0.2 / 2,-0.3,0.2,1"],
  [
    "pairs",
    "Asset 1,Asset 2,Correlation / BOLT,ACME,0.4 / ACME,CRUX,-0.3 / BOLT,CRUX,0.2 / ACME,BOLT,0.4 / ACME,DUNE,0.9",
  ],
  ["bare pairs in percent", "ACME,BOLT,40 / ACME,CRUX,-30 / BOLT,CRUX,20"],
])("correlations with %s", async (_, rows) => {
  const { market, warnings } = await read(rows);
  expect([market.correlation, warnings]).toEqual([correlation, []]);
});

test("tickers may be numbers", async () => {
  const rows = ",7203,0700,6758 / 7203,1,0.4,-0.3 / 0700,0.4,1,0.2 / 6758,-0.3,0.2,1";
  expect((await read(rows, { names: [7203, "0700", 6758] })).market.correlation).toEqual(correlation);
});

test("a market without names takes the file's order, with a warning", async () => {
  const { market, warnings } = await read("A,B,C / 1,0.4,-0.3 / 0.4,1,0.2 / -0.3,0.2,1", { names: undefined });
  expect([market.correlation, warnings]).toEqual([correlation, [expect.stringContaining("has no names")]]);
});

test.each([
  ["1,0.4 / 0.4,1", "2 rows and no names, but the market has 3"],
  ["1,0.4,-0.3,0 / 0.4,1,0.2,0 / -0.3,0.2,1,0", "line 1 has 4 values"],
  ["1,0.4,-0.3 / 0.5,1,0.2 / -0.3,0.2,1", 'line 1, column 2: ACME with BOLT is "0.4", but "0.5" at line 2, column 1'],
  ["1,0,-0.3 / 0.4,1,0.2 / -0.3,0.2,1", 'ACME with BOLT is "0", but "0.4"'],
  ["0.04 / 0.01,0.09 / 0,0,0.16", "no diagonal of ones"],
  ["0.04,0.01,0 / 0.01,0.09,0 / 0,0,0.16", "not covariances"],
  ["1,40,-0.3 / 40,1,0.2 / -0.3,0.2,1", '"40" is not a correlation'],
  ["1,,-0.3 / ,1,0.2 / -0.3,0.2,1", "no correlation of ACME with BOLT"],
  [",ACME,BOLT / ACME,1,0.4 / BOLT,0.4,1", "no row or column for CRUX"],
  [",ACME,BOLT,CRUX / ACME,1,0.4,0 / BOLT,0.4,1,0 / CRUX,0,0,1 / BOLT,0.5,1,0", "disagrees"],
  ["ACME,BOLT,0.4 / BOLT,ACME,0.5 / ACME,CRUX,0 / BOLT,CRUX,0", "for the same pair"],
  ["A,B,Corr / ACME,BOLT,#DIV/0! / ACME,CRUX,0 / BOLT,CRUX,0", 'line 2, column 3: "#DIV/0!" is not a number'],
  ["A,B,1Y,3Y / ACME,BOLT,0.4,0.5", 'Add "column": "1Y" or "3Y"'],
])("%s is refused: %s", async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message);
});

const names = Array.from({ length: 400 }, (_, at) => `N${at}`);
const rho = (i: number, j: number) => (i === j ? 1 : ((i * j) % 97) / 200);
const matrix = (label: (at: number) => string, upTo: (at: number) => number = () => names.length) =>
  names
    .map(
      (_, i) =>
        label(i) +
        names
          .slice(0, upTo(i))
          .map((_, j) => rho(i, j))
          .join(),
    )
    .join("\n");

test.each([
  ["names", () => `,${names.join()}\n${matrix((at) => `"${names[at]}",`)}`],
  ["names above", () => `${names.join()}\n${matrix(() => "")}`],
  ["names beside", () => matrix((at) => `${names[at]},`)],
  [
    "one triangle",
    () =>
      matrix(
        () => "",
        (at) => at + 1,
      ),
  ],
  [
    "pairs",
    () => names.flatMap((name, i) => names.slice(0, i).map((other, j) => `${name},${other},${rho(i, j)}`)).join("\n"),
  ],
])("a few assets out of a large file with %s", async (_, text) => {
  const chosen = [399, 3, 350];
  const universe = { names, spots: names.map(() => 1), correlation: data() };
  const { market } = await resolve(
    text(),
    universe,
    chosen.map((at) => names[at]),
  );
  expect(market.correlation).toEqual(chosen.map((i) => chosen.map((j) => rho(i, j))));
});

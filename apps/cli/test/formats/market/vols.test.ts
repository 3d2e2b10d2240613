import { expect, test } from "vitest";
import { csv, data, resolve } from "./read";

async function read(rows: string, settings = {}, market = {}) {
  const {
    market: { vols },
    warnings,
  } = await resolve(csv(rows), { vols: [data(settings)], ...market });
  return { vols: Array.isArray(vols) ? vols[0] : vols, warnings };
}

const strikes = [200, 250, 300];
const implied = [
  [0.28, 0.235, null],
  [0.26, 0.23, 0.21],
];
const smiles = { times: ["6M", "1Y"], strikes, implied };

test.each([
  ["expiries down", "Expiry,200,250,300 / 6M,0.28,0.235, / 1Y,0.26,0.23,0.21"],
  ["strikes down, in any order", "Strike,1Y,6M / 300,21%,- / 200,26%,28% / 250,23%,23.5%"],
  ["a blank corner", ",200,250,300 / 6M,28,23.5,N/A / 1Y,26,23,21"],
  ["no corner", "200,250,300 / 6M,28,23.5,#N/A / 1Y,26,23,21"],
  ["a corner that is a comment mark", "# T\\K,200,250,300 / 6M,28,23.5, / 1Y,26,23,21"],
  ["percentages of the spot", "Tenor,80%,ATM,120% / 6M,28,23.5, / 1Y,26,23,21"],
  ["moves from the spot", "Tenor,-20%,ATM,+20% / 6M,28,23.5, / 1Y,26,23,21"],
  ["moneyness in percent", "Moneyness,6M,1Y / 80,28,26 / 100,23.5,23 / 120,,21"],
  ["moneyness as a fraction", "K/S,6M,1Y / 0.8,28,26 / 1,23.5,23 / 1.2,,21"],
  ["decorated headers", "Expiry,K=200,K=250,K=300 / 6M,28,23.5, / 1Y,26,23,21"],
  ["titles", "ACME vols,,,, / Spot,250,,, / ,Strike,,, / Expiry,200,250,300, / 6M,28,23.5,, / 1Y,26,23,21,"],
  ["facts above", "Date,2026-03-02,Spot,250 / Expiry,200,250,300 / 6M,28,23.5, / 1Y,26,23,21"],
  ["decimal commas", "Expiry;200,0;250,0;300,0 / 6M;28,0%;23,5%; / 1Y;26,0%;23,0%;21,0%"],
  ["one quote a row", "Implied Vol,Strike,Maturity / 21,300,1Y / 28,200,6M / 23.5,250,6M / 26,200,1Y / 23,250,1Y"],
  ["short headers", "T,K,IV / 6M,200,.28 / 6M,250,.235 / 6M,300, / 1Y,200,.26 / 1Y,250,.23 / 1Y,300,.21"],
  ["a ticker in each row", "Ticker,Expiry,200,250,300 / BOLT,6M,40,40,40 / acme,6M,28,23.5, / acme,1Y,26,23,21"],
])("smiles with %s", async (_, rows) => {
  expect(await read(rows)).toEqual({ vols: smiles, warnings: [] });
});

test("years along either side, and thousands in the strikes", async () => {
  const expected = { times: [0.5, 1], strikes: [2000, 2500, 3000], implied };
  for (const rows of [
    ',0.5,1 / "2,000",28,26 / "2,500",23.5,23 / "3,000",,21',
    ";2.000;2.500;3.000 / 0,5;28;23,5; / 1;26;23;21",
  ]) {
    expect((await read(rows, {}, { spots: [2500] })).vols).toEqual(expected);
  }
});

test.each([
  "Expiry,Vol / 1Y,23 / 6M,23.5",
  "Expiry,ATM / 6M,23.5 / 1Y,23",
  "6M,1Y / 23.5%,23%",
  "Ticker,6M,1Y / BOLT,40,41 / ACME,23.5,23",
  "Tenor,BOLT,ACME,K / 6M,40,23.5,30 / 1Y,41,23,30",
  "Expiry,Bid vol,Mid vol,Ask vol / 6M,23,23.5,24 / 1Y,22,23,24",
])("a term structure in %s", async (rows) => {
  expect((await read(rows)).vols).toEqual({ times: ["6M", "1Y"], implied: [0.235, 0.23] });
});

test.each([
  ["Local vol,200,300 / 0,30,20 / 1,28,22", {}],
  ["Time,Spot,Local vol / 0,200,30 / 0,300,20 / 1,200,28 / 1,300,22", {}],
  ["Spot,0,1 / 200,30,28 / 300,20,22", { holds: "localVol" }],
])("local vols in %s", async (rows, settings) => {
  const values = [
    [0.3, 0.2],
    [0.28, 0.22],
  ];
  expect((await read(rows, settings)).vols).toEqual({ times: [0, 1], spots: [200, 300], values });
});

const AROUND_100 = "Expiry,80,100,120 / 1Y,26,23,21";

test("strikes around 100 are settled by the spot, or else by a key", async () => {
  const far = await read(AROUND_100);
  expect([far.vols.strikes, far.warnings]).toEqual([strikes, [expect.stringContaining("read as a percent")]]);
  expect(await read(AROUND_100, {}, { spots: [100] })).toMatchObject({
    vols: { strikes: [80, 100, 120] },
    warnings: [],
  });
  const near = { spots: [95] };
  await expect(read(AROUND_100, {}, near)).rejects.toThrow(
    '80 as it stands, or 76 as a percent of the spot. Add "strikes"',
  );
  expect((await read(AROUND_100, { strikes: "percent" }, near)).vols.strikes).toEqual([76, 95, 114]);
  expect((await read(AROUND_100, { strikes: "absolute" }, near)).vols.strikes).toEqual([80, 100, 120]);
});

test("where either side may be the times, the corner or a key says which", async () => {
  const [rows, cheap] = [",1,2 / 1.5,30,31 / 2.5,32,33", { spots: [2] }];
  await expect(read(rows, {}, cheap)).rejects.toThrow('Add "rows"');
  const byKey = await read(rows, { rows: "times", strikes: "absolute" }, cheap);
  expect(byKey.vols).toMatchObject({ times: [1.5, 2.5], strikes: [1, 2] });
  expect((await read(`Strike${rows}`, {}, cheap)).vols).toMatchObject({ times: [1, 2], strikes: [1.5, 2.5] });
});

test.each([
  ["Expiry,10D,25D / 6M,28,23", "look like times"],
  ["Expiry,25P,ATM,25C / 6M,28,23,22", "by delta"],
  ["Forward moneyness,6M / 90,28 / 110,23", "against the forward"],
  ["Expiry,200,25O,300 / 6M,28,23,22", '"25O" is neither a time nor a strike'],
  ["Expiry,200,250 / 6M,28,0", 'line 2, column 3: "0" is not a vol'],
  ["Expiry,200,250 / 6M,28,0.23", "looks like a decimal"],
  ["Expiry,Strike,Price / 6M,250,18", '"Price" is not what is read here'],
  ["Expiry,Vol / 6M,3", "may be 3% or 300%"],
  ["Expiry,200,250 / 30,28,23 / 90,27,23", "years, months or days"],
  ["Expiry,250,ATM / 6M,23,24", "for the same time and strike"],
  ["Expiry,Strike,Bid vol,Ask vol / 6M,250,23,24", 'Add "column": "Bid vol" or "Ask vol"'],
  ["0.5,250,23 / 0.5,300,21 / 1,250,23", "Add a header row"],
  ["Spot,0,1 / 200,30,28 / 300,20,22", "local vols or implied vols"],
  ["Ticker,Expiry,Vol / BOLT,1Y,20 / CRUX,1Y,30", "no row is for ACME. It has BOLT, CRUX"],
])("%s is refused: %s", async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message);
});

const UNIVERSE = { names: ["ACME", "BOLT", "CRUX"], spots: [250, 50, 10], vols: data() };

test("one file serves all assets, each at its own spot", async () => {
  const rows = csv("Underlying,Expiry,90%,110% / ACME,1Y,25,21 / BOLT,1Y,35,31 / CRUX,1Y,broken,");
  expect((await resolve(rows, UNIVERSE, ["BOLT", "ACME"])).market.vols).toEqual([
    { times: ["1Y"], strikes: [45, 55], implied: [[0.35, 0.31]] },
    { times: ["1Y"], strikes: [225, 275], implied: [[0.25, 0.21]] },
  ]);
  expect((await resolve(csv("BOLT,35 / ACME,25"), UNIVERSE, ["ACME", "BOLT"])).market.vols).toEqual([0.25, 0.35]);
  await expect(resolve(csv("Tenor,BOLT / 1Y,35"), UNIVERSE, ["ACME"])).rejects.toThrow("no column is for ACME");
});

test("rows far down a long file are found", async () => {
  const others = Array.from({ length: 30_000 }, (_, at) => `"X${at}",1Y,40\n`).join("");
  const { market } = await resolve(`Ticker,Expiry,Vol\nACME,2Y,24\n${others}"ACME",1Y,25\n`, UNIVERSE, ["ACME"]);
  expect(market.vols).toEqual([{ times: ["1Y", "2Y"], implied: [0.25, 0.24] }]);
});

test("strikes of five digits are not taken for a spreadsheet's dates", async () => {
  const { vols } = await read(",0.5,1 / 36000,28,26 / 40000,23,22", {}, { spots: [38000] });
  expect(vols).toMatchObject({ times: [0.5, 1], strikes: [36000, 40000] });
});

test("a wide range of strikes is absolute, though it passes 100", async () => {
  const { vols, warnings } = await read("Expiry,90,200,260,400 / 1Y,35,26,23,21");
  expect([vols.strikes, warnings]).toEqual([[90, 200, 260, 400], []]);
});

test("beside an asset's own column, one that is no other asset's is named, and times may be weeks", async () => {
  const { market, warnings } = await resolve(csv("Weeks,BOLT,ACME,Rate / 2,0.3,0.2,0.01 / 4,0.3,0.25,0.01"), {
    vols: [data()],
  });
  expect(market).toMatchObject({ vols: [{ times: [14 / 365, 28 / 365], implied: [0.2, 0.25] }] });
  expect(warnings).toEqual([expect.stringContaining('"Rate" is not used')]);
});

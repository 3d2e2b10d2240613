import { expect, test } from "vitest";
import { readSpec } from "../../src/formats/documents/spec";
import { scratch } from "../harness";

const file = scratch();
const read = async (market: string, terms = "") => {
  const contract = `{ payoff: min, type: put, strike: 100, maturity: 1, ${terms} }`;
  return (await readSpec(file("spec.yaml", `market: { rate: 0, ${market} }\ncontract: ${contract}`), {})).spec;
};
const tickers = (names: string) => `names: [${names}], spots: [100, 100], vols: 0.2, correlation: 0`;
const barrier = (asset: string) => `barriers: [{ asset: ${asset}, type: DO, level: 90 }]`;

test.each([
  ["0001, 0005", "0001", 0],
  ["1E5, TRUE", "TRUE", 1],
  ["7203, 6758", "6758", 1],
  ["7203, 6758", "1", 1],
  ["1, 2", '"1"', 0],
])("among %s, a barrier on %s is on asset %i", async (names, asset, index) => {
  expect((await read(tickers(names), barrier(asset))).contract).toMatchObject({ barriers: [{ asset: index }] });
});

test("a number that is both a name and another asset's index is refused", async () => {
  await expect(read(tickers("1, 2"), barrier("1"))).rejects.toThrow("may be a name or an index");
});

test("numeric tickers keep the order in which they are written, and may have files", async () => {
  file("vol.csv", "Expiry,Vol\n1Y,30%\n");
  const market = "spots: { 7203: 100, 0005: 90, 700: 110 }, vols: { 700: { file: vol.csv }, 7203: 0.1, 0005: 0.2 }";
  expect((await read(`${market}, correlation: [[0.4], [0.3, 0.2]]`, "assets: [700, 0005]")).market).toMatchObject({
    spots: [110, 90],
    vols: [{ implied: [0.3] }, 0.2],
    correlation: [
      [1, 0.2],
      [0.2, 1],
    ],
  });
});

test("a fault is placed by name", async () => {
  await expect(read("spots: { A: 1, B: 2 }, vols: { B: 20, A: 0.2 }, correlation: 0")).rejects.toThrow(
    "market.vols.B is 20",
  );
});

test.each(["spots: [18,150.5], vols: 0.2", "spots: [100,5], vols: [0.2]", "spots: [100], vols: [0,25]"])(
  "the refusal of %s points to the comma",
  (market) => expect(read(market)).rejects.toThrow("a comma splits"),
);

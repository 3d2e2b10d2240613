import { expect, test } from "vitest";
import { readMarket } from "../../../src/formats/market/read-market";
import { file } from "./read";

const contract = { payoff: "basket", type: "call", strike: 1, maturity: 1 };
const plain = { spots: [1, 2], vols: 0.2, rate: 0.03, correlation: 0.3 };
const market = { ...plain, rate: { file: "rate.csv" } };

test.each([
  ["its fields", JSON.stringify(market, null, 2)],
  ["a spec", JSON.stringify({ market, contract })],
  ["a book", JSON.stringify({ market, contracts: [{ id: "a", contract }] })],
  ["JSON Lines", [{ solver: {} }, { market }, { id: "a", contract }].map((item) => JSON.stringify(item)).join("\n")],
])("a market is read from %s", async (_, text) => {
  file("rate.csv", "1Y,4\n");
  const rate = { times: ["1Y"], zeroRates: [0.04] };
  expect((await readMarket(file("market", text), {})).market).toEqual({ ...plain, rate });
});

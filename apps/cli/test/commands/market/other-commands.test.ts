import { expect, test } from "vitest";
import { json, scratch } from "../../harness";
import { printed } from "./printed";

const file = scratch();
const market = {
  date: "2026-03-09",
  names: ["ACME"],
  spots: [100],
  vols: { times: ["6M", "1Y"], implied: [0.25, 0.2] },
  rate: { times: ["6M", "1Y"], zeroRates: [0.04, 0.05] },
};
const contract = { payoff: "basket", type: "call", strike: 100, maturity: "1Y" };

test("info shows a term structure, cash dividends and a quanto", () => {
  const dividends = { yield: 0.01, cash: [{ time: "2026-06-09", amount: 1.5 }] };
  const quanto = { rate: 0.02, fxVol: 0.1, correlation: -0.3 };
  const spec = file("quanto.json", JSON.stringify({ market: { ...market, dividends, quanto }, contract }));
  printed("solve", spec, "--out", file("quanto.fgs"), "--tolerance", "1e-2");
  const text = printed("info", file("quanto.fgs"));
  for (const words of [
    "ACME 100 term structure, 20% to 25% 1% 1 date, spot model",
    "rate 2%, FX vol 10%, correlation -0.3",
    'market.vols[0] {"times":["2026-09-09","2027-03-09"],"implied":[0.25,0.2]}',
    '"cash":[{"time":"2026-06-09","amount":1.5}]',
  ]) {
    expect(text).toContain(words);
  }
});

test("risk --buckets puts Black and Scholes's vega and rho on the date of the maturity", () => {
  const spec = file("call.json", JSON.stringify({ market, contract }));
  const text = printed("risk", spec, "--buckets");
  const column = (title: string) => {
    const rows = new RegExp(`^${title}\\n2026-09-09 (.+)\\n2027-03-09 (.+)\\nTotal (.+)$`, "m").exec(text);
    return rows?.slice(1).map(Number);
  };
  const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1));
  expect(column("Vega by expiry ACME")).toEqual(near(0, 37.524, 37.524));
  expect(column("Pillar Rho")).toEqual(near(0, 53.232, 53.232));
  expect(json(["risk", spec])).not.toHaveProperty("vegaBuckets");
});

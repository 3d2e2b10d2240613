import { expect, test } from "vitest";
import { json } from "../harness";

interface Check {
  readonly verdict: string;
  readonly reference: { readonly method: string };
}

const skew = { times: [0], spots: [50, 125], values: [[0.35, 0.15]] };
const market = { spots: [100, 100], vols: [skew, skew], rate: 0.03, correlation: 0.6 };
const note = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 100],
  observationTimes: [0.25, 0.5],
  autocallLevel: ["100%", null],
  couponLevel: "80%",
  coupon: 2,
  knockInLevel: "70%",
};

test("verify passes a note under skew, at the spots and over its region", () => {
  const report = json(["verify", "-", "--points", "2"], JSON.stringify({ market, contract: note }));
  expect(report).toMatchObject({ verdict: "pass", reference: { method: "multilevel Sobol Monte Carlo" } });
  expect(report.points.map(({ verdict }: Check) => verdict)).toEqual(["pass", "pass"]);
});

test("verify passes a note that its issuer may call, against two bounds", () => {
  const contract = { ...note, autocallLevel: null, callTimes: [0.25] };
  const report: Check = json(["verify", "-", "--effort", "0.05"], JSON.stringify({ market, contract }));
  expect(report).toMatchObject({ verdict: "pass", reference: { method: expect.stringContaining("bounds") } });
});

const cash = [{ time: 0.3, amount: 4 }];
const realMarket = {
  spots: [100],
  rate: { times: [0.5, 1], zeroRates: [0.05, 0.04] },
  quanto: [{ rate: 0.01, fxVol: 0.1, correlation: -0.4 }],
};
const term = { times: [0.25, 1], implied: [0.3, 0.24] };
const smiles = {
  times: [0.25, 1],
  strikes: [80, 100, 120],
  implied: [
    [0.3, 0.24, 0.21],
    [0.27, 0.23, 0.21],
  ],
};

test.each([
  ["forwards and a term structure", { vols: [term], dividends: [{ times: [0.5, 1], forwards: [99, 100] }] }],
  ["escrowed dividends", { vols: [term], dividends: [{ cash }], dividendModel: "escrowed" }],
  ["quoted smiles and cash dividends", { vols: [smiles], dividends: [{ cash }] }],
])("verify passes a quanto put under %s, at the spots and over its region", (_, change) => {
  const contract = { payoff: "basket", type: "put", strike: 100, maturity: 0.75 };
  const report = json(
    ["verify", "-", "--points", "2"],
    JSON.stringify({ market: { ...realMarket, ...change }, contract }),
  );
  expect([report, ...report.points].map(({ verdict }: Check) => verdict)).toEqual(["pass", "pass", "pass"]);
});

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

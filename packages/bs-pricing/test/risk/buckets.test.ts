import { blackScholes } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption, riskReport, validateSpec } from "../../src";
import { deadlineAfter } from "../../src/engines/refinement/deadline";
import { solve } from "../../src/engines/solve";
import { adjointEstimator } from "../../src/risk/from-adjoint";
import { bumpEstimator } from "../../src/risk/from-bumps";
import { bucketTimesOf, kindsOf } from "../../src/risk/kinds";
import { problemOf } from "../../src/spec/compile";
import { evenTimes, noteOn, skew, SKEWED_TRIO } from "../engines/common-factors/support";
import { distance, one, put, two } from "../specs";

const endless = deadlineAfter(Infinity);

const rate = { times: [0.5, 1.5, 3], zeroRates: [0.05, 0.04, 0.04] };
const term = { times: [0.5, 1.5, 3], implied: [0.3, 0.25, 0.25] };
const total = (values: readonly number[] = []) => values.reduce((sum, value) => sum + value, 0);
const movedAt = (values: readonly number[], pillar: number, h: number) => values.with(pillar, values[pillar] + h);

function bucketed(spec) {
  const report = riskReport({ ...spec, solver: { budget: 1000, ...spec.solver } }, { buckets: true });
  expect(report.warnings).toEqual([]);
  expect(distance(report.vegaBuckets?.map(total), report.vega)).toBeLessThan(1e-12);
  expect(distance(total(report.rhoBuckets), report.rho)).toBeLessThan(1e-12);
  return report;
}

describe("buckets are what a new spec with that one pillar moved gives", () => {
  const quanto = [{ rate: 0.01, fxVol: 0.2, correlation: 0.5 }, null];
  const cash = [{ cash: [{ time: 0.7, amount: 3 }] }, 0];
  const flat = { rate: { ...rate, zeroRates: [0.04, 0.04, 0.04] }, term: { ...term, implied: [0.25, 0.25, 0.25] } };
  const barriers = [{ direction: "down", knock: "out", level: 70 }];
  test.each([
    ["from the Greeks, for a quanto", { ...two, quanto }, { ...put, payoff: "min" }, rate, term],
    ["from the adjoint", { ...two, quanto, dividends: cash }, { ...put, payoff: "min" }, rate, term],
    ["from reruns", one, { ...put, exercise: "bermudan", exerciseTimes: [0.4, 0.8] }, rate, term],
    ["where the curves are flat", one, { ...put, barriers }, flat.rate, flat.term],
  ])("%s", (_, given, contract, curve, vols) => {
    const market = { ...given, rate: curve, vols: given.vols.with(0, vols) };
    const slope = (move) => {
      const [up, down] = [2e-3, -2e-3].map(
        (h) => priceOption({ market: { ...market, ...move(h) }, contract, solver: { tolerance: 1e-5 } }).price,
      );
      return (up - down) / 4e-3;
    };
    const report = bucketed({ market, contract });
    const vegas = [0, 1].map((k) =>
      slope((h) => ({ vols: market.vols.with(0, { ...vols, implied: movedAt(vols.implied, k, h) }) })),
    );
    const rhos = [0, 1].map((k) => slope((h) => ({ rate: { ...curve, zeroRates: movedAt(curve.zeroRates, k, h) } })));
    // The last pillar is beyond the one that follows the maturity.
    expect(distance(report.vegaBuckets?.[0], [...vegas, 0])).toBeLessThan(5e-3);
    expect(distance(report.rhoBuckets, [...rhos, 0])).toBeLessThan(5e-3);
    expect(report.vegaBucketTimes).toEqual([vols.times, []].slice(0, given.spots.length));
    expect(report.rhoBucketTimes).toEqual(curve.times);
  });
});

test("flat inputs have one bucket each, and none is given unless asked for", () => {
  const report = bucketed({ market: two, contract: put });
  expect(report).toMatchObject({ vegaBuckets: report.vega.map((vega) => [vega]), rhoBuckets: [report.rho] });
  expect(riskReport({ market: two, contract: put })).not.toHaveProperty("vegaBuckets");
});

test.each(["time-stepping", "common-factors"])(
  "by %s, a quoted option has Black's risk, all at its own expiry",
  (method) => {
    const strikes = [70, 80, 90, 100, 110, 120];
    const row = (time: number) => strikes.map((strike) => 0.25 - (0.15 * Math.log(strike / 100)) / (1 + time));
    const smiles = { times: [0.5, 1, 2], strikes, implied: [0.5, 1, 2].map(row) };
    const contract = { ...put, strike: 90 };
    const report = bucketed({ market: { ...one, vols: [smiles] }, contract, solver: { method } });
    const inputs = { ...contract, spot: 100, vol: row(1)[2], rate: one.rate, dividend: one.dividends[0] };
    const slope = (key: string) =>
      (blackScholes({ ...inputs, [key]: inputs[key] + 1e-5 }).price - blackScholes(inputs).price) / 1e-5;
    expect(distance(report.vegaBuckets, [0, slope("vol"), 0])).toBeLessThan(5e-3);
    expect(distance([report.rho, report.dividendRho[0]], [slope("rate"), slope("dividend")])).toBeLessThan(5e-3);
  },
);

describe("the adjoint gives what reruns of the same plan give", () => {
  const pair = {
    spots: [100, 95],
    vols: [skew(0.25), 0.3],
    rate: { times: [0.5, 1], zeroRates: [0.05, 0.04] },
    dividends: [{ cash: [{ time: 0.5, amount: 8 }] }, { cash: [{ time: 0.3, amount: 1 }] }],
    quanto: [{ rate: 0.01, fxVol: 0.2, correlation: 0.5 }, null],
    correlation: 0.5,
  };
  const lagged = { observationTimes: [0, 0.5, 1], paymentTimes: [0.2, 0.7, 1.2], memory: true };
  const barriers = [
    { asset: 0, direction: "down", knock: "out", level: 80 },
    { asset: 1, direction: "up", knock: "out", level: 140 },
  ];
  test.each([
    [
      "a best-of with memory that is observed today and pays late",
      pair,
      noteOn(pair, { ...lagged, underlying: "max", autocallLevel: 1.1 }),
      4,
    ],
    ["knock-in dates", pair, noteOn(pair, { knockInTimes: [0.4, 0.6] }), 4],
    ["a daily knock-in", pair, noteOn(pair, { knockInTimes: evenTimes(252) }), 3],
    ["knock-outs with a rebate", pair, { ...put, type: "call", strike: 190, barriers, rebate: 3 }, 3],
    ["an issuer's call", pair, noteOn(pair, { callTimes: [0.5] }), 0],
  ])("%s", (_, market, contract, kindsByAdjoint) => {
    const { spec } = validateSpec({ market, contract });
    const problem = problemOf(spec, 0, "kept");
    const [run, kinds] = [solve(problem, "common-factors"), kindsOf(spec.market, bucketTimesOf(spec.market))];
    const pending = kinds.flatMap(({ parameters }) => parameters);
    const adjoint = adjointEstimator(problem, () => ({ slopes: [], checkBy: () => ({ error: NaN }) }), endless);
    const found = kinds.map(({ parameters }) => adjoint(run, parameters, () => {}, pending).slopes);
    expect(found.filter((slopes) => slopes.length > 0)).toHaveLength(kindsByAdjoint);
    kinds.slice(0, kindsByAdjoint).forEach(({ name, parameters }, at) => {
      const { slopes } = bumpEstimator(problem, endless)(run, parameters, () => {}, pending);
      expect(distance(found[at], slopes), name).toBeLessThan(5e-3);
    });
  });
});

test("with minor factors, the adjoint gives what a European's Greeks do", () => {
  const correlation = [
    [1, 0.6, -0.2],
    [0.6, 1, 0.3],
    [-0.2, 0.3, 1],
  ];
  const given = {
    market: { ...SKEWED_TRIO, vols: [0.2, 0.3, 0.25], correlation },
    contract: { ...put, payoff: "min" },
  };
  const { spec } = validateSpec({ ...given, solver: { tolerance: 1e-4 } });
  const { vega, dividendRho, rho, correlationRisk: byPair } = riskReport(spec);
  const [problem, kinds] = [problemOf(spec), kindsOf(spec.market)];
  const [run, adjoint] = [
    solve(problem, "common-factors"),
    adjointEstimator(problem, () => expect.unreachable(), endless),
  ];
  const pending = kinds.flatMap(({ parameters }) => parameters);
  [vega, dividendRho, rho, [byPair[0][1], byPair[0][2], byPair[1][2]]].forEach((expected, at) => {
    expect(distance(adjoint(run, kinds[at].parameters, () => {}, pending).slopes, expected)).toBeLessThan(2e-3);
  });
});

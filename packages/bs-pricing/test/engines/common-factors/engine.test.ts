import { describe, expect, test } from "vitest";
import { chooseEngine } from "../../../src/engines/choose";
import {
  decodeSurface,
  encodeSurface,
  priceOption,
  queryPoint,
  riskReport,
  solveSurface,
  validateSpec,
} from "../../../src/index";
import { problemOf } from "../../../src/spec/compile";
import { OutOfTime } from "../../../src/engines/refinement/deadline";
import { distance, refusal } from "../../specs";
import { useCountingClock } from "../clock";
import { evenTimes, FLAT, noteOn, priced, skew, SKEWED, SKEWED_TRIO, SOLVER, worstPut } from "./support";

const phoenix = { market: SKEWED_TRIO, contract: noteOn(SKEWED_TRIO, { memory: true }) };

test("the estimate covers the distance to a far finer solve", () => {
  const [coarse, fine] = [1e-3, 5e-5].map((tolerance) => priced({ ...phoenix, solver: { tolerance } }));
  expect(Math.abs(coarse.price - fine.price)).toBeLessThan(coarse.errorEstimate + fine.errorEstimate);
  expect(distance(coarse.delta, fine.delta)).toBeLessThan(1e-2);
  expect(distance(coarse.gamma, fine.gamma)).toBeLessThan(5e-2);
});

test("a saved surface holds its tolerance on both sides of a continuous knock-in", () => {
  const contract = noteOn(SKEWED, { knockInTimes: "continuous", memory: true });
  const surface = decodeSurface(encodeSurface(solveSurface({ market: SKEWED, contract, solver: SOLVER })));
  expect(surface.result.converged).toBe(true);
  for (const spots of [
    [100, 71],
    [72, 71],
    [68, 105],
    [104, 101],
  ]) {
    const [queried, own] = [
      queryPoint(surface, spots),
      priced({ market: { ...SKEWED, spots }, contract, solver: { tolerance: 3e-4 } }),
    ];
    expect(Math.abs(queried.price - own.price)).toBeLessThan(1e-3 * surface.result.price);
    expect(distance(queried.delta, own.delta)).toBeLessThan(2e-2);
  }
});

test("reruns give the vegas and correlation risks that principal axes gives", () => {
  // Moving one pair of equal correlations adds factors that the plan did not have.
  const market = { ...SKEWED_TRIO, vols: [0.22, 0.3, 0.25] };
  const [ours, theirs] = ["common-factors", "principal-axes"].map((method) =>
    riskReport({ market, contract: phoenix.contract, solver: { ...SOLVER, method } }),
  );
  expect(distance(ours.vega, theirs.vega)).toBeLessThan(1e-2);
  expect(distance(ours.correlationRisk, theirs.correlationRisk)).toBeLessThan(2e-2);
  expect(distance(ours.rho, theirs.rho)).toBeLessThan(1e-2);
});

describe("it says that it did not converge", () => {
  test.each([1, 2, 4])("with solver.maxRank at %d", (maxRank) => {
    const { converged, warnings, maxRank: used } = priceOption({ ...phoenix, solver: { ...SOLVER, maxRank } });
    expect([converged, used <= maxRank]).toEqual([false, true]);
    expect(warnings.join()).toContain("Raise solver.maxRank");
  });

  test("with no estimate, if it stops before it has tried every source of error", () => {
    let runs = 0;
    const onProgress = ({ stage }: { stage: string }) => {
      runs = Number(/\d+/.exec(stage)?.[0]);
      if (runs > 2) throw new OutOfTime();
    };
    const { converged, errorEstimate } = priceOption({ ...phoenix, solver: SOLVER }, { onProgress });
    expect([runs, converged, errorEstimate]).toEqual([3, false, phoenix.contract.notional]);
  });

  test("when the budget is spent at once, and still gives a fair price", () => {
    useCountingClock(0.01);
    const { converged, warnings, price } = priceOption({ ...phoenix, solver: { ...SOLVER, budget: 1e-9 } });
    expect(converged).toBe(false);
    expect(warnings.join()).toContain("the budget ran out");
    expect(distance(price, priced(phoenix).price)).toBeLessThan(1e-2);
  });
});

const knockOut = (asset: number, monitoringTimes?: number[]) =>
  ({ asset, direction: "down", knock: "out", level: 70, monitoringTimes }) as const;

test.each([
  ["a vol below 0.0001", { ...SKEWED, vols: [skew(0.2), 0] }, worstPut],
  [
    "continuous barriers beside barriers on dates",
    SKEWED,
    { ...worstPut, barriers: [knockOut(0), knockOut(1, [0.5])] },
  ],
])("it refuses %s", (words, market, contract) => {
  expect(refusal(() => priceOption({ market, contract, solver: SOLVER })).message).toContain(`cannot handle ${words}`);
});

test.each([
  ["principal-axes", "flat vols", FLAT, noteOn(FLAT)],
  ["principal-axes", "a few fixings", FLAT, noteOn(FLAT, { knockInTimes: evenTimes(12) })],
  ["common-factors", "daily fixings", FLAT, noteOn(FLAT, { knockInTimes: evenTimes(252) })],
  ["common-factors", "continuous barriers on two assets", FLAT, noteOn(FLAT, { knockInTimes: "continuous" })],
  ["common-factors", "skew", SKEWED, worstPut],
  ["common-factors", "an American on three skewed assets", SKEWED_TRIO, { ...worstPut, exercise: "american" }],
  ["time-stepping", "one skewed asset", { spots: [100], vols: [skew(0.2)], rate: 0 }, worstPut],
  ["time-stepping", "an American on two", SKEWED, { ...worstPut, exercise: "american" }],
  ["time-stepping", "skew on a fixed grid", SKEWED, worstPut, { bits: 5 }],
])("auto takes %s for %s", (method, _, market, contract, solver) => {
  expect(chooseEngine("auto", problemOf(validateSpec({ market, contract, solver }).spec))).toBe(method);
});

// The estimates and the budgets of the three engines that keep one axis per asset.
import { blackScholes, closedForm } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { OutOfTime } from "../../src/engines/refinement/deadline";
import { ENGINES } from "../../src/engines/registry";
import { priceOption, type Spec, validateSpec } from "../../src/index";
import { problemOf } from "../../src/spec/compile";
import { useCountingClock } from "./clock";
import { evenTimes, skew, worstPut } from "./common-factors/support";

const AMERICAN = ["common-factors", "time-stepping"] as const;
const ALL = [...AMERICAN, "space-time"] as const;
const budget = 1e4;

describe.each(ALL)("the Greeks of %s", (method) => {
  test("on two assets are within their estimates of differences in Stulz's formula", () => {
    const market = { spots: [100, 95], vols: [0.22, 0.3], rate: 0.04, correlation: 0.5 };
    const result = priceOption({ market, contract: worstPut, solver: { method, budget } });
    expect(result.warnings).toEqual([]);
    const { spec } = validateSpec({ market, contract: worstPut });
    const bump = 0.05;
    const moved = (i: number, first: number, j = i, second = 0): number => {
      const spots = market.spots.map((spot, k) => spot + bump * (first * Number(k === i) + second * Number(k === j)));
      return closedForm({ ...spec.market, spots }, spec.contract).price;
    };
    for (const i of [0, 1]) {
      const delta = (moved(i, 1) - moved(i, -1)) / (2 * bump);
      expect(Math.abs(result.delta[i] - delta)).toBeLessThanOrEqual(result.deltaError);
      for (const j of [0, 1]) {
        const gamma =
          (moved(i, 1, j, 1) - moved(i, 1, j, -1) - moved(i, -1, j, 1) + moved(i, -1, j, -1)) / (2 * bump) ** 2;
        expect(Math.abs(result.gamma[i][j] - gamma)).toBeLessThanOrEqual(result.gammaError);
      }
    }
  });

  test("deep in the money, where the grid's ends are all that bends the value, are within their estimates", () => {
    const terms = { type: "put", strike: 160, maturity: 0.25 } as const;
    const { gamma, gammaError } = priceOption({
      market: { spots: [100], vols: 0.2, rate: 0.03 },
      contract: { payoff: "basket", ...terms },
      solver: { method, budget },
    });
    const exact = blackScholes({ spot: 100, vol: 0.2, rate: 0.03, ...terms });
    expect(Math.abs(gamma[0][0] - exact.gamma)).toBeLessThanOrEqual(gammaError);
  });
});

test("a gamma that the grid cannot hold ends in a warning, and costs nothing if only the price is wanted", () => {
  const spec: Spec = {
    market: { spots: [100, 100], vols: [0.2, 1e-4], rate: 0.05, correlation: 0.3 },
    contract: { payoff: "basket", type: "call", strike: 205, maturity: 1 },
    solver: { method: "time-stepping", budget },
  };
  const { converged, warnings, details } = priceOption(spec);
  expect(converged).toBe(true);
  expect(warnings.join()).toContain("gamma may be off");
  const alone = ENGINES["time-stepping"].solve({ ...problemOf(validateSpec(spec).spec), priceOnly: true });
  expect(alone.converged).toBe(true);
  expect(alone.details.bits).toBeLessThan(details.bits);
});

describe.each(AMERICAN)("%s", (method) => {
  test("finds Merton's perpetual put where the drift is far above the vol", () => {
    const [strike, vol, rate] = [50, 0.001, 0.03];
    const power = (2 * rate) / vol ** 2;
    const exact = (strike / (1 + power)) * (power / (1 + power)) ** power;
    const { price, errorEstimate, converged, delta, deltaError } = priceOption({
      market: { spots: [strike], vols: vol, rate },
      contract: { payoff: "basket", type: "put", strike, maturity: 2, exercise: "american" },
      solver: { method, budget },
    });
    expect(converged).toBe(true);
    expect(Math.abs(price - exact)).toBeLessThanOrEqual(errorEstimate);
    expect(Math.abs(delta[0] + (power * exact) / strike)).toBeLessThanOrEqual(deltaError);
  });

  test("covers the error of an American knock-in whose barrier is beside the exercise boundary", () => {
    // The put is exercised at the touch, so this is 5 times the value of a one-touch.
    const exact = 1.788045;
    const { price, errorEstimate } = priceOption({
      market: { spots: [100], vols: 0.1, rate: 0.1 },
      contract: {
        ...{ payoff: "basket", type: "put", strike: 100, maturity: 5, exercise: "american" },
        barriers: [{ asset: 0, direction: "down", knock: "in", level: 95 }],
      },
      solver: { method, budget, tolerance: 5e-3 },
    });
    expect(Math.abs(price - exact)).toBeLessThanOrEqual(errorEstimate);
  });
});

describe("a first run", () => {
  const marketOf = (assets: number) => ({
    spots: new Array<number>(assets).fill(100),
    vols: Array.from({ length: assets }, () => skew(0.2)),
    rate: 0.03,
    correlation: 0.4,
  });
  const daily = { ...worstPut, maturity: 10, exercise: "bermudan", exerciseTimes: evenTimes(2500, 10) } as const;

  test.each([
    ["common-factors", 200, worstPut],
    ["common-factors", 20, daily],
    ["time-stepping", 16, daily],
  ] as const)("of %s on %d assets is given up once its grace is over", (method, assets, contract) => {
    const problem = problemOf(validateSpec({ market: marketOf(assets), contract, solver: { budget: 1 } }).spec);
    const seconds = useCountingClock(100);
    expect(() => ENGINES[method].solve(problem)).toThrow(OutOfTime);
    expect(seconds()).toBeLessThan(1.2 + 1);
  });
});

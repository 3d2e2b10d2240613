import { closedForm } from "@fullgrid/references";
import { expect, test } from "vitest";
import { riskReport } from "../../src";
import { distance, put, two } from "../specs";
import { americanOnGrid } from "../surface/american-grid";

const solver = { budget: 1000 };
const [american, day] = [{ ...put, exercise: "american" }, 1 / 365];
const marketOf = ({ spot = 100, vol, rate, dividend }) => ({ spots: [spot], vols: [vol], dividends: [dividend], rate });
const european = (inputs, contract) => closedForm(marketOf(inputs), { ...contract, exercise: "european" }).price;
const onGrid = (inputs, contract) => americanOnGrid(contract, inputs).at(inputs.spot).price;
const knockOut = (level) => ({ ...put, strike: 100, barriers: [{ asset: 0, direction: "down", knock: "out", level }] });

test.each([
  // Exercise is worthless at these rates, so the European's slopes are the right ones.
  ["an American put at a rate of zero", { vol: 0.25, rate: 0, dividend: 0 }, american, european],
  ["an American call at a rate of zero", { vol: 0.25, rate: 0, dividend: 0 }, { ...american, type: "call" }, european],
  ["an American put at a negative rate", { vol: 0.25, rate: -5e-4, dividend: 0 }, american, european],
  ["a tiny vol", { vol: 1e-6, rate: 0.05, dividend: 0.05 }, { ...put, strike: 100.0001 }, european],
  ["a barrier at a tiny vol", { vol: 1e-4, rate: 0, dividend: 0 }, knockOut(99.98), european],
  ["a barrier a day from expiry", { vol: 0.25, rate: 0.05, dividend: 0 }, { ...knockOut(98), maturity: day }, european],
  ["spots beside the exercise boundary", { spot: 88.5, vol: 0.2, rate: 0.06, dividend: 0 }, american, onGrid],
])("the risk holds for %s", (_, inputs, contract, priceOf) => {
  const slope = (name) => {
    const step = 2e-3 * inputs.vol;
    const [up, down] = [step, -step].map((move) => priceOf({ ...inputs, [name]: inputs[name] + move }, contract));
    return (up - down) / (2 * step);
  };
  const { vega, rho, dividendRho, converged } = riskReport({ market: marketOf(inputs), contract, solver });
  expect(converged).toBe(true);
  expect(distance(vega, slope("vol"))).toBeLessThan(5e-3);
  expect(distance(rho, slope("rate"))).toBeLessThan(5e-3);
  expect(distance(dividendRho, slope("dividend"))).toBeLessThan(5e-3);
});

test("the vega buckets of tiny vols are the shares of their pillars in the variance", () => {
  const market = { spots: [100], vols: [{ times: [0.5, 1], implied: [1e-4, 1e-4] }], rate: 0 };
  const contract = { ...put, strike: 100, maturity: 0.8 };
  const vega = 100 * Math.sqrt(0.8 / (2 * Math.PI));
  const { vegaBuckets } = riskReport({ market, contract, solver }, { buckets: true });
  expect(distance(vegaBuckets, [0.25 * vega, 0.75 * vega])).toBeLessThan(5e-3);
});

test("with no vol and the forward on the strike, vega is for a rise, and a warning tells of the kink", () => {
  const market = marketOf({ vol: 0, rate: 0, dividend: 0 });
  const { vega, warnings } = riskReport({ market, contract: { ...put, strike: 100 }, solver });
  expect(distance(vega, 100 / Math.sqrt(2 * Math.PI))).toBeLessThan(5e-3);
  expect(warnings).toEqual([expect.stringMatching(/kink/)]);
  expect(riskReport({ market, contract: put, solver })).toMatchObject({ vega: [0], warnings: [] });
});

test("what the budget leaves no time for is named as a guess", () => {
  const { vega, rho, riskError, converged, warnings } = riskReport({
    market: two,
    contract: { ...american, strike: 190 },
    solver: { budget: 1e-6 },
  });
  expect([...vega, rho].every(Number.isFinite)).toBe(true);
  expect({ riskError, converged }).toEqual({ riskError: null, converged: false });
  expect(warnings.join()).toMatch(/budget ran out before the sensitivities to the vols.*guessed/);
});

import { expect, test } from "vitest";
import { chargeForDeltas, chargeForPrice, chargeForScenarios } from "../../src/notes/charge";
import { STUDIED_BUMPS, type Noise, type PriceStudy, type Study } from "../../src/notes/study";

/** That of plain Monte Carlo, for which the paths needed have a formula. */
const noiseOf = (deviation: number): Noise =>
  [100, 10_000].map((paths) => ({ paths, deviation: deviation / Math.sqrt(paths) }));

const priceOf = (value: number, deviation: number): PriceStudy => ({
  value,
  uncertainty: 0,
  stepBiases: [0.2, -0.05, 0],
  noise: noiseOf(deviation),
});

const study: Study = {
  price: priceOf(100, 10),
  deltas: [0.2, 0.1].map((value) => ({
    value,
    uncertainty: 0,
    stepBiases: [0, 0, 0],
    bumpBias: 0.25,
    noises: STUDIED_BUMPS.map((bump) => noiseOf(0.2 / Math.sqrt(bump))),
  })),
  scenarios: [priceOf(50, 10), priceOf(200, 40)],
};

test("three standard errors fill what the bias leaves of the accuracy", () => {
  expect(chargeForPrice(study, 2).paths).toBeCloseTo((30 / 0.1) ** 2);
  expect(chargeForPrice(study, 1).paths).toBeCloseTo((30 / 0.05) ** 2);
  expect(chargeForPrice(study, 0).paths).toBe(Infinity);
});

test("where the variance falls as one over the bump, the best bump's bias is a fifth of the accuracy", () => {
  const { bump, paths } = chargeForDeltas(study, 2);
  expect(bump).toBeCloseTo(Math.sqrt(0.002 / 5 / 0.25), 10);
  expect(paths).toBeCloseTo((3 / (0.8 * 0.002)) ** 2);
});

test("a scenario is held to the larger of its own price and today's", () => {
  expect(chargeForScenarios(study, 2).paths).toBeCloseTo(((30 / 0.1) ** 2 + (120 / 0.2) ** 2) / 2);
});

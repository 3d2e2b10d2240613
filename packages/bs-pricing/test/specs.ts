import { expect } from "vitest";
import { InputError } from "../src";

export const one = { spots: [100], vols: [0.25], dividends: [0.02], rate: 0.04 };
export const two = { spots: [100, 90], vols: [0.25, 0.35], dividends: [0.02, 0], rate: 0.04, correlation: 0.3 };
export const three = {
  names: ["ACME", "BOLT", "CRUX"],
  spots: [10, 11, 12],
  vols: [0.25, 0.15, 0.2],
  rate: 0.05,
  correlation: [
    [1, 0.4, 0.3],
    [0.4, 1, 0.2],
    [0.3, 0.2, 1],
  ],
};

export const put = { payoff: "basket", type: "put", strike: 105, maturity: 1 } as const;
export const note = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 90],
  observationTimes: [0.5, 1],
  autocallLevel: 1,
  couponLevel: 0.85,
  coupon: 4,
  memory: true,
  knockInLevel: 0.7,
} as const;

/** The InputError that `work` throws. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error("Nothing was refused.");
}

/** The largest difference, as a share of the largest expected entry. */
export function distance(actual, expected) {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  expect(got).toHaveLength(wanted.length);
  return Math.max(...wanted.map((value, at) => Math.abs(got[at] - value))) / Math.max(...wanted.map(Math.abs));
}

/** Evenly spaced scenarios from one set of spots to another, as `spots[asset][scenario]`. */
export function line(from, to, count) {
  return from.map((start, i) =>
    Float64Array.from({ length: count }, (_, k) => start + ((to[i] - start) * k) / (count - 1)),
  );
}

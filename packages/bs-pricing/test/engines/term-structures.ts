import { blackScholes, referencePrice } from "@fullgrid/references";
import { expect } from "vitest";
import { priceOption, type Spec, validateSpec } from "../../src";

/** Forward vols, each until its time. The last goes on. */
export type ForwardVols = readonly (readonly [until: number, vol: number])[];

const DAY = 1 / 365;

/** Pairs of assets, over one year. */
export const SHAPES = {
  sloped: [
    [
      [0.2, 0.32],
      [0.55, 0.27],
      [1, 0.22],
    ],
    [
      [0.4, 0.18],
      [1, 0.26],
    ],
  ],
  opposed: [
    [
      [0.45, 0.45],
      [1, 0.1],
    ],
    [
      [0.45, 0.1],
      [1, 0.4],
    ],
  ],
  spiked: [
    [
      [0.37, 0.2],
      [0.37 + DAY, 2.5],
      [1, 0.2],
    ],
    [
      [0.6, 0.25],
      [1, 0.3],
    ],
  ],
  still: [
    [
      [0.3, 0.3],
      [0.6, 0],
      [1, 0.3],
    ],
    [
      [0.2, 0],
      [1, 0.25],
    ],
  ],
} as const satisfies Record<string, readonly ForwardVols[]>;

/** ∫ σ₁σ₂ dt. */
export function productOver(first: ForwardVols, second: ForwardVols, from: number, to: number): number {
  const volAt = (vols: ForwardVols, time: number): number =>
    (vols.find(([until]) => time < until) ?? vols[vols.length - 1])[1];
  const knots = [...first, ...second].map(([until]) => until).filter((time) => time > from && time < to);
  const ends = [from, ...knots.sort((a, b) => a - b), to];
  return ends
    .slice(1)
    .reduce((sum, end, k) => sum + (end - ends[k]) * volAt(first, ends[k]) * volAt(second, ends[k]), 0);
}

export function quoted(vols: ForwardVols): { times: number[]; implied: number[] } {
  const times = vols.map(([until]) => until);
  return { times, implied: times.map((time) => Math.sqrt(productOver(vols, vols, 0, time) / time)) };
}

/** Pays max(S₁ − S₂, 0) in a year. Without dividends it is never exercised early. */
export const EXCHANGE = { payoff: "basket", type: "call", weights: [1, -1], strike: 0, maturity: 1 } as const;

/** Margrabe's value of that, seen from a time, and its Greeks in the first spot. */
export function margrabe(
  [first, second]: readonly ForwardVols[],
  correlation: number,
  spots: readonly number[],
  time = 0,
) {
  const over = (a: ForwardVols, b: ForwardVols): number => productOver(a, b, time, 1);
  const variance = over(first, first) + over(second, second) - 2 * correlation * over(first, second);
  return blackScholes({
    type: "call",
    spot: spots[0],
    strike: spots[1],
    maturity: 1,
    vol: Math.sqrt(variance),
    rate: 0,
  });
}

/** The price converges, and lies within its own estimate of an independent one: by default, that of the references. */
export function expectWithinEstimate(spec: Spec, exact?: number): void {
  const { market, contract } = validateSpec(spec).spec;
  const reference =
    exact === undefined ? referencePrice(market, contract, { tolerance: 2e-4 }) : { price: exact, uncertainty: 0 };
  const { price, errorEstimate, converged } = priceOption({ ...spec, solver: { budget: 3600, ...spec.solver } });
  expect(converged).toBe(true);
  expect(reference.uncertainty).toBeLessThan(1e-3 * reference.price);
  expect(Math.abs(price - reference.price)).toBeLessThanOrEqual((errorEstimate ?? 0) + reference.uncertainty);
}

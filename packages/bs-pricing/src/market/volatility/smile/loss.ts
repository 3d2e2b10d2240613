import { OUTLIER } from "./tuning";

/** What a miss costs, in units of χ². `pull` is half the derivative, and `weight` stands for half the second one. */
export interface Cost {
  readonly cost: number;
  readonly pull: number;
  readonly weight: number;
}

/** Huber's loss: a large miss pulls no harder than a moderate one. */
export function huber(miss: number, noise: number): Cost {
  const size = Math.abs(miss) / noise;
  const capped = Math.min(size, OUTLIER);
  const weight = (size > OUTLIER ? OUTLIER / size : 1) / noise ** 2;
  return { cost: capped * (2 * size - capped), pull: weight * miss, weight };
}

/** Cauchy's loss: the larger a miss, the less it pulls. */
export function cauchy(miss: number, noise: number): Cost {
  const excess = (miss / (OUTLIER * noise)) ** 2;
  const weight = 1 / ((1 + excess) * noise ** 2);
  return { cost: OUTLIER ** 2 * Math.log1p(excess), pull: weight * miss, weight };
}

/** A cost, plus the square of the part of the miss that lies outside a band. */
export function banded(inner: Cost, miss: number, { width, noise }: { width: number; noise: number }): Cost {
  if (Math.abs(miss) <= width) return inner;
  const [excess, weight] = [miss - Math.sign(miss) * width, noise ** -2];
  return { cost: inner.cost + weight * excess ** 2, pull: inner.pull + weight * excess, weight: inner.weight + weight };
}

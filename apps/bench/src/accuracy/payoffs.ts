import type { CustomTerms } from "@fullgrid/references";

/** A payoff in terms of the performances: each spot divided by today's. */
type Formula = (performances: readonly number[], strike: number) => number;

const mean = (values: readonly number[]): number => values.reduce((total, value) => total + value) / values.length;

/** The most that a capped call pays, as a share of its notional. */
export const CAP = 0.2;

/** Jumps, concave kinks, ridges and a smooth curve: the features that are hard for a grid. */
const FORMULAS = {
  "all-above": (performances, strike) => Number(Math.min(...performances) > strike),
  "basket-digital": (performances, strike) => Number(mean(performances) < strike),
  "capped-call": (performances, strike) => Math.min(CAP, Math.max(0, mean(performances) - strike)),
  straddle: (performances, strike) => Math.abs(mean(performances) - strike),
  "best-less-mean": (performances, strike) => Math.max(...performances, strike) - mean(performances),
  "mean-of-puts": (performances, strike) => mean(performances.map((each) => Math.max(0, strike - each))),
  "root-of-basket": (performances, strike) => Math.sqrt(mean(performances) / strike),
} satisfies Record<string, Formula>;

export type PayoffName = keyof typeof FORMULAS;
export const PAYOFF_NAMES = Object.keys(FORMULAS) as PayoffName[];

/** A custom payoff as plain data, which can be printed, hashed and sent to another process. */
export interface NamedPayoff {
  readonly name: PayoffName;
  readonly strike: number;
}

export const NOTIONAL = 100;

export function payoffOf({ name, strike }: NamedPayoff, today: readonly number[]): CustomTerms["payoff"] {
  const performances = [...today];
  return (spots) =>
    spots[0].map((_, scenario) => {
      for (let i = 0; i < today.length; i++) performances[i] = spots[i][scenario] / today[i];
      return NOTIONAL * FORMULAS[name](performances, strike);
    });
}

import type { Factor, Factors } from "../task/factors";
import { factorRule } from "../plan/quadrature";
import type { Orders } from "../plan/terms";

/** A part of a step. It is a weighted sum of terms, in each of which the assets are independent. */
export interface Stage {
  readonly weights: readonly number[];
  readonly assets: readonly StageAsset[];
  /** Whether this is the main factor's, which also holds each asset's own noise. */
  readonly main: boolean;
}

/** One asset's move in a stage, in standard deviations of that move. */
export interface StageAsset {
  /** The shares of the step, on the asset's own clock, at which the move starts and ends. */
  readonly from: number;
  readonly to: number;
  /** Its mean in each term, and its deviation about that. */
  readonly means: readonly number[];
  readonly noise: number;
  /** Its correlation with the main factor. */
  readonly loading: number;
}

/** Shifts of the assets, in deviations of a whole step, as `shifts[axis][term]`, and the variances that they bring. */
interface Rule {
  readonly weights: readonly number[];
  readonly shifts: readonly (readonly number[])[];
  readonly variances: readonly number[];
}

/** The weight of the two outer points of the three-point Gauss-Hermite rule. */
const OUTER_WEIGHT = 1 / 3;

/** In the order of time. Half of each minor factor comes before the main one and half after: that is second order. */
export function stagesOf({ main, halves }: Factors, orders: Orders, reach: number): Stage[] {
  const weak = halves.filter((half, axis): half is Factor => half !== undefined && orders.halves[axis] === 0);
  const minors = [
    ...halves.flatMap((half, axis) =>
      half && orders.halves[axis] > 0 ? [ruleOf(half, orders.halves[axis], reach)] : [],
    ),
    ...(weak.length > 0 ? [sharedRule(weak)] : []),
  ];
  const central = ruleOf(main, orders.main, reach);
  const clock = main.loadings.map(() => 0);
  return [...minors, central, ...minors.toReversed()].map((rule) => ({
    weights: rule.weights,
    main: rule === central,
    assets: rule.variances.map((variance, axis) => {
      const share =
        rule === central
          ? Math.max(
              minors.reduce((left, { variances }) => left - 2 * variances[axis], 1),
              variance,
            )
          : variance;
      const scale = share > 0 ? 1 / Math.sqrt(share) : 0;
      return {
        from: clock[axis],
        to: (clock[axis] += share),
        means: rule.shifts[axis].map((shift) => shift * scale),
        noise: Math.sqrt(share - variance) * scale,
        loading: rule === central ? Math.max(-1, Math.min(main.loadings[axis] * scale, 1)) : 0,
      };
    }),
  }));
}

/** The one stage of a step in which nothing is random. */
export function stillStage({ main }: Factors): Stage {
  const still = { from: 0, to: 1, means: [0], noise: 0, loading: 0 };
  return { weights: [1], main: true, assets: main.loadings.map(() => still) };
}

function ruleOf({ loadings }: Factor, order: number, reach: number): Rule {
  const { points, weights } = factorRule(order, reach);
  return {
    weights,
    shifts: loadings.map((loading) => points.map((point) => loading * point)),
    variances: loadings.map((loading) => loading ** 2),
  };
}

/** Moves one factor at a time, up or down, or none. The covariance is exact, and the stronger a factor the likelier it is. */
function sharedRule(factors: readonly Factor[]): Rule {
  const total = factors.reduce((sum, { strength }) => sum + strength, 0);
  const chances = factors.map(({ strength }) => Math.min(strength / total, OUTER_WEIGHT));
  const { loadings: axes } = factors[0];
  return {
    weights: [
      chances.reduce((left, chance) => left - chance, 1),
      ...chances.flatMap((chance) => [chance / 2, chance / 2]),
    ],
    shifts: axes.map((_, axis) => [
      0,
      ...factors.flatMap(({ loadings }, at) => [-1, 1].map((sign) => (sign * loadings[axis]) / Math.sqrt(chances[at]))),
    ]),
    variances: axes.map((_, axis) => factors.reduce((sum, { loadings }) => sum + loadings[axis] ** 2, 0)),
  };
}

import { rateIntervals } from "../../../model/model";
import type { StepFunction } from "../../../numerics/step-function";
import type { Problem } from "../../engine";
import { LEAST_DEVIATION } from "../tuning";

/** One deviation of an asset's log-spot at maturity, at the vol that it has near today's spot. */
export function deviationOf({ model, contract }: Problem, asset: number): number {
  const variance = model.vols[asset].meanVariance(0, contract.maturity)(model.spots[asset]);
  return Math.max(Math.sqrt(variance * contract.maturity), LEAST_DEVIATION);
}

/** How an asset's log-spot drifts until maturity. */
export interface LogDrift {
  /** Per year. */
  readonly speed: StepFunction;
  /** Its lowest and highest on the way, today's zero included. */
  readonly range: readonly [number, number];
  /** How far it would go over the whole life at its fastest, in either direction. */
  readonly steepest: number;
}

export function logDriftOf(problem: Problem, asset: number): LogDrift {
  const { model, contract } = problem;
  const [{ maturity }, convexity] = [contract, deviationOf(problem, asset) ** 2 / 2];
  const intervals = rateIntervals(model, maturity);
  const overLife = intervals.map(([from, to]) => model.carry(asset, from, to) * maturity - convexity);
  const reached = intervals.map(([, time]) => model.carry(asset, 0, time) * time - convexity * (time / maturity));
  return {
    speed: { knots: intervals.slice(1).map(([from]) => from), values: overLife.map((drift) => drift / maturity) },
    range: [Math.min(0, ...reached), Math.max(0, ...reached)],
    steepest: Math.max(...overLife.map(Math.abs)),
  };
}

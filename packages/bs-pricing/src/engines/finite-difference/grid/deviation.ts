import { rateIntervals } from "../../../model/model";
import { type StepFunction, unionOf } from "../../../numerics/step-function";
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
  /** How far it would go over the whole life at its fastest carry, in either direction. */
  readonly steepest: number;
}

export function logDriftOf(problem: Problem, asset: number): LogDrift {
  const { model, contract } = problem;
  const [{ maturity }, convexity] = [contract, deviationOf(problem, asset) ** 2 / 2];
  const intervals = rateIntervals(model, maturity);
  const overLife = intervals.map(([from, to]) => model.carry(asset, from, to) * maturity - convexity);
  // A grid that follows a vol of time alone has no drift left, which a stretch without variance could only upwind.
  const vol = model.vols[asset];
  const isTimed = vol.variesInTime && !vol.variesInSpot;
  const convexityOver = (from: number, to: number): number =>
    isTimed ? (vol.meanVariance(from, to)(model.spots[asset]) * maturity) / 2 : convexity;
  const knots = unionOf([model.rateKnots, isTimed ? vol.times : []]).filter((time) => time > 0 && time < maturity);
  const ends = [...knots, maturity];
  const speeds = ends.map((to, k) => {
    const from = knots[k - 1] ?? 0;
    return (model.carry(asset, from, to) * maturity - convexityOver(from, to)) / maturity;
  });
  const reached = ends.map((time) => model.carry(asset, 0, time) * time - convexityOver(0, time) * (time / maturity));
  return {
    speed: { knots, values: speeds },
    range: [Math.min(0, ...reached), Math.max(0, ...reached)],
    steepest: Math.max(...overLife.map(Math.abs)),
  };
}

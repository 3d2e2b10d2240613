import { touchChance, type LogBarrier } from "../monte-carlo/path-payoff";
import { normalQuantile } from "../numerics/normal";
import type { Random } from "../numerics/random";
import { chordGaps } from "../problem/curve";
import { carryOf, type Model } from "../problem/model";

/** Draws whether a barrier is touched in a step, given its asset's log-spots at the two ends and the step's variance. */
type TouchSampler = (start: number, end: number, variance: number, random: Random) => boolean;

/** The chance of a touch is known only at a constant drift, so the Brownian bridge is drawn at each pillar on the way. */
export function touchSampler(model: Model, barrier: LogBarrier, from: number, to: number): TouchSampler {
  const { asset, side, logLevel, continuous } = barrier;
  const pillars = (continuous ? chordGaps(carryOf(model, asset), from, to) : []).map(({ time, gap }) => ({
    share: (time - from) / (to - from),
    offset: side * gap,
  }));
  const nearest = Math.min(0, ...pillars.map(({ offset }) => offset));
  return (start, end, variance, random) => {
    const last = side * (end - logLevel);
    let distance = side * (start - logLevel);
    let [bridge, done] = [distance, 0];
    if (pillars.length > 0 && touchChance(barrier, distance + nearest, last + nearest, variance) === 0) return false;
    for (const { share, offset } of pillars) {
      const [weight, stretch] = [(share - done) / (1 - done), variance * (share - done)];
      bridge += weight * (last - bridge) + Math.sqrt(stretch * (1 - weight)) * normalQuantile(random());
      if (random() < touchChance(barrier, distance, bridge + offset, stretch)) return true;
      distance = bridge + offset;
      done = share;
    }
    return random() < touchChance(barrier, distance, last, variance * (1 - done));
  };
}

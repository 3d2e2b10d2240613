import { range } from "../numerics/vectors";
import { pointPayoff } from "../problem/payoff";
import type { Option, Problem } from "../problem/problem";
import { logRange } from "./reach";

/** The stretches of a line that are searched. Two opposite jumps within one are missed. */
const STRETCHES = 512;
/** A jump is placed to this much of a log-spot, and its node lies this far inside the side that pays more. */
const PRECISION = 1e-11;
/** A change across that distance is a jump if it is this share of the change across the stretch, and of the size. */
const [STRETCH_SHARE, SIZE_SHARE] = [0.01, 1e-7];

/**
 * Where an American custom payoff jumps as the log-spots of `moved` rise or fall together from today's. The holder
 * exercises just there, so a grid with no node on a jump is only first-order, and erratic.
 */
export function exerciseJumps(problem: Problem<Option>, moved: readonly number[]): number[] {
  const { model, claim, size } = problem;
  if (claim.early !== "always" || claim.payoff.kind !== "custom") return [];
  const payoff = pointPayoff(claim.payoff, model.spots.length);
  const pay = (move: number): number =>
    payoff(model.spots.map((spot, i) => Math.log(spot) + (moved.includes(i) ? move : 0)));
  const ranges = moved.map((asset) => logRange(problem, asset));
  const lowest = Math.max(...ranges.map((each) => each.lowest));
  const width = (Math.min(...ranges.map((each) => each.highest)) - lowest) / STRETCHES;
  return range(STRETCHES).flatMap((stretch) => {
    let [low, high] = [lowest + stretch * width, lowest + (stretch + 1) * width];
    let [below, above] = [pay(low), pay(high)];
    const least = Math.max(STRETCH_SHARE * Math.abs(above - below), SIZE_SHARE * size);
    while (Math.abs(above - below) > least) {
      if (high - low < PRECISION) return above > below ? high + PRECISION : low - PRECISION;
      const middle = (low + high) / 2;
      const amount = pay(middle);
      if (Math.abs(amount - below) > Math.abs(above - amount)) [high, above] = [middle, amount];
      else [low, below] = [middle, amount];
    }
    return [];
  });
}

/** Whether such a jump lies along any one asset, or along all together. */
export function hasExerciseJump(problem: Problem<Option>): boolean {
  const assets = range(problem.model.spots.length);
  return [assets, ...assets.map((asset) => [asset])].some((moved) => exerciseJumps(problem, moved).length > 0);
}

import type { Contract } from "./contract";
import type { ContinuousBarrier, Points } from "./event";
import { shareFrom } from "./level";
import type { Trigger, Watch } from "./outline";
import { indicesWhere } from "./points";

/** Whether a spot of the barrier's asset is on the barrier or past it. */
export function touches({ direction, level }: Omit<ContinuousBarrier, "value">, spot: number): boolean {
  return direction === "down" ? spot <= level : spot >= level;
}

/** The contract's continuous watch, if its `barriers` do not say the same. */
export function watchBeyondBarriers({ outline, barriers }: Pick<Contract, "outline" | "barriers">): Watch | undefined {
  return outline?.watch?.times === "continuous" && barriers.length === 0 ? outline.watch : undefined;
}

/** The indices of the points that set a trigger off. */
export function triggeredAt(trigger: Trigger, points: Points): number[] {
  const { count, spots } = points;
  if ("barriers" in trigger)
    return indicesWhere(count, (point) => trigger.barriers.some((one) => touches(one, spots[one.asset][point])));
  const clear = new Float64Array(count);
  shareFrom(trigger.level, trigger.below, [], [])(points, clear);
  return indicesWhere(count, (point) => clear[point] === 0);
}

/** One exact test of a watch. It changes `values[state][point]` from just after the test to just before it. */
export function applyWatch({ trigger, becomes }: Watch, points: Points, values: readonly Float64Array[]): void {
  for (const point of triggeredAt(trigger, points)) {
    becomes.forEach((value, state) => {
      if (value) values[state][point] = "state" in value ? values[value.state][point] : value.amount;
    });
  }
}

import type { Trigger } from "../../../contract/outline";
import type { Model } from "../../../model/model";
import { NO_WALLS, type Walls } from "../asset/axis";
import { volOver, volsBetween } from "../asset/span";

export function wallsOf(trigger: Trigger | undefined, asset: number): Walls {
  if (!trigger || !("barriers" in trigger)) return NO_WALLS;
  const { barriers } = trigger;
  const logs = (side: "down" | "up"): number[] =>
    barriers.filter((own) => own.asset === asset && own.direction === side).map(({ level }) => Math.log(level));
  return { lower: Math.max(...logs("down")), upper: Math.min(...logs("up")) };
}

/** How near some ranges of log-spots come to a trigger, in vols. A level moves no faster than its fastest asset. */
export function volsTo(
  trigger: Trigger,
  model: Model,
  assets: readonly number[],
  ranges: readonly (readonly [number, number])[],
): number {
  const fall = fallTo(
    trigger,
    assets,
    ranges.map(([low]) => low),
  );
  const distances = assets.flatMap((asset, axis) => {
    const vol = volOver({ model, asset, from: 0, to: 0 });
    const [[low, high], { lower, upper }] = [ranges[axis], wallsOf(trigger, asset)];
    const over = (from: number, to: number): number =>
      Number.isFinite(to - from) ? volsBetween(vol, from, to) : to - from;
    return [over(Math.max(lower, low - fall), low), over(high, upper)];
  });
  return Math.max(Math.min(...distances), 0);
}

/** By how much all log-spots must fall to bring a level to its bound. */
function fallTo(trigger: Trigger, assets: readonly number[], logSpots: readonly number[]): number {
  if (!("level" in trigger)) return Infinity;
  const { kind, scales } = trigger.level;
  const amounts = assets.map((asset, axis) => scales[asset] * Math.exp(logSpots[axis]));
  const level = kind === "sum" ? amounts.reduce((sum, amount) => sum + amount) : Math[kind](...amounts);
  return Math.log(level / trigger.below);
}

import type { Task } from "../task/task";
import { RANK } from "../tuning";

/** The ranks that one state is held to. */
export interface Ranks {
  readonly step: number;
  /** An event leaves a kink or a jump, which needs more. A cross, being a fit to samples, needs more again. */
  readonly event: number;
  readonly cross: number;
}

/** The highest level that `solver.maxRank` allows. */
export function topRankLevel(task: Task): number {
  return Math.round(Math.log(topRank(task) / RANK.first) / Math.log(RANK.perLevel));
}

/** One for each state. Under a cap the levels are spaced down from it, so that the last rise is a whole one. */
export function ranksOf(task: Task, level: number): Ranks[] {
  const top = topRank(task);
  const exact =
    top === Infinity ? RANK.first * RANK.perLevel ** level : top * RANK.perLevel ** (level - topRankLevel(task));
  const rank = Math.max(Math.round(exact), 1);
  return sizesOf(task).map((size) => {
    const [step, event, cross] = [1, RANK.atEvents, RANK.atCrosses].map((factor) =>
      Math.min(Math.ceil(factor * rank * Math.max(size, RANK.leastSize) ** RANK.ofSize), task.maxRank),
    );
    return { step, event, cross };
  });
}

function topRank({ maxRank, hasCrosses }: Task): number {
  return maxRank / (hasCrosses ? RANK.atCrosses : RANK.atEvents);
}

/** Each state's amounts beside the contract's size: 1, unless it is seen to pay only small ones and to lead nowhere. */
function sizesOf({ contract, outline, model }: Task): number[] {
  const tables = outline.events.map(({ table }) => table?.(model));
  return Array.from({ length: contract.states }, (_, state) => {
    const bands = tables.flatMap((table) => table?.bands[state] ?? []);
    const isPlain = bands.every(
      ({ slope, carried }) => slope === 0 && carried.every((weight, next) => next === state || weight === 0),
    );
    if (state === 0 || !isPlain || tables.includes(undefined) || outline.watch?.becomes[state]) return 1;
    return Math.min(bands.reduce((most, { cash }) => Math.max(most, Math.abs(cash)), 0) / contract.size, 1);
  });
}

import { mayExerciseAlongBarrier, knockInError } from "../../refinement/knock-in";
import { worstShare } from "../../refinement/probes";
import { thinShare } from "../plan/dates";
import { type Knob, type Resolution, stepOrders } from "../plan/resolution";
import type { Task } from "../task/task";
import { FASTEST_FALL, LEAST_GREEK_REMAINDER, REMAINDER, RIDGE, STALE_LEVELS, UNPROBED } from "../tuning";
import { changeBetween, type Errors } from "./reading";
import type { Result } from "./results";

/** What one level more of one knob did to the value. */
export interface Finding {
  readonly knob: Knob;
  /** The higher of the two resolutions. */
  readonly at: Resolution;
  readonly change: Errors;
  /** The change from the level before, if that is known. */
  readonly before?: Errors;
  /** The largest change in price over the one before it. */
  readonly decay: number;
  /** What the error of each price is at least, whatever the change. */
  readonly floors?: Float64Array;
  /** The error that is left at the higher level, over the change, unless the changes are seen to fall more slowly. */
  readonly remainder: number;
  /** Set if refinement went on from the lower level. */
  readonly isOfLower?: boolean;
}

export function findingOf(task: Task, knob: Knob, lower: Result, higher: Result, earlier?: Finding): Finding {
  const change = changeBetween(task, lower.reading, higher.reading);
  const before = earlier && !earlier.isOfLower ? earlier.change : undefined;
  const size = ({ prices }: Errors): number => worstShare(prices, higher.reading.scales);
  const decay = before && size(before) > 0 ? size(change) / size(before) : 0;
  const isKnockIn =
    knob === "steps" &&
    mayExerciseAlongBarrier(task.contract) &&
    higher.runs[0].layout.dates.some(({ bridge }) => bridge !== undefined);
  const floors = isKnockIn
    ? higher.reading.corrections.map((correction, probe) => knockInError(correction, before?.prices[probe]))
    : undefined;
  return { knob, at: higher.resolution, change, before, decay, floors, remainder: remainderOf(task, knob, higher) };
}

/** The error that is left at the level in use. */
export function errorOf({ knob, change, before, decay, floors, remainder, isOfLower }: Finding): Errors {
  const seen = decay < 1 ? Math.min(decay / (1 - decay), REMAINDER.rough) : REMAINDER.rough;
  const left = (least: number, now: number, earlier = 0): number =>
    (Math.max(least, remainder, seen) + (isOfLower ? 1 : 0)) * Math.max(now, earlier / FASTEST_FALL[knob]);
  const unprobed = change.prices.length > 1 ? UNPROBED : 1;
  return {
    prices: change.prices.map(
      (now, probe) =>
        unprobed * Math.max(left(0, now, before?.prices[probe]), (floors?.[probe] ?? 0) + (isOfLower ? now : 0)),
    ),
    delta: left(LEAST_GREEK_REMAINDER, change.delta, before?.delta),
    gamma: left(LEAST_GREEK_REMAINDER, change.gamma, before?.gamma),
  };
}

/** Whether the other knobs have since moved so far that this one's error may have grown. */
export function isStale({ hasCrosses }: Task, { knob, at }: Finding, now: Resolution): boolean {
  // Rounding and interpolation lose a little at every step, and finer nodes hold more for the rank to lose.
  const pressing: Record<Knob, readonly Knob[]> = {
    rank: ["steps", "nodes"],
    nodes: ["steps"],
    terms: ["steps"],
    steps: [],
  };
  const rises = pressing[knob].map((other) => now[other] - at[other]);
  // A cross loses far more than a rounding, and the two causes compound.
  return (hasCrosses ? rises.reduce((sum, rise) => sum + rise, 0) : Math.max(...rises)) >= STALE_LEVELS;
}

/** Each knob's worst Greek is seldom the same one, or of the same sign, so their errors are added as if independent. */
export function sumOf({ drift: { layer } }: Task, parts: readonly Errors[], bias: number): Errors {
  const { price, ...greeks } = layer && !layer.isDated ? layer.missed : { price: 0, delta: 0, gamma: 0 };
  const first = { prices: parts[0].prices.map(() => bias + price), ...greeks };
  return parts.reduce(
    (sum, { prices, delta, gamma }) => ({
      prices: sum.prices.map((error, probe) => error + prices[probe]),
      delta: Math.hypot(sum.delta, delta),
      gamma: Math.hypot(sum.gamma, gamma),
    }),
    first,
  );
}

function remainderOf(task: Task, knob: Knob, higher: Result): number {
  if (knob === "steps") return stepRemainder(task);
  if (knob === "rank" && isJumpRenewed(task, higher)) return REMAINDER.rough;
  if (knob !== "nodes") return REMAINDER.halving;
  // Nodes converge at their full order only once they resolve the paths' spread in its narrowest direction.
  const spacing = higher.runs[0].layout.spacing * Math.min(thinShare(task), 1);
  const remainderAt = (width: number): number =>
    REMAINDER.nodes * Math.max((RIDGE.resolved * spacing) / width, 1) ** RIDGE.power;
  return Math.max(
    Math.min(remainderAt(task.thinness), REMAINDER.rough),
    Math.min(remainderAt(Math.sqrt(2 * task.factors.narrowest)), REMAINDER.halving),
    // A cross's error is drawn anew in each run, so any change may be noise that does not shrink.
    task.hasCrosses ? REMAINDER.halving : 0,
    // A drop may leave a kink between two nodes, where it uses the spot up.
    higher.runs[0].layout.dates.some(({ drop }) => drop) ? REMAINDER.halving : 0,
  );
}

/** Whether each step starts from a jump across several axes, of which every rounding loses a share that falls slowly with the rank. */
function isJumpRenewed({ outline }: Task, { runs }: Result): boolean {
  const isOnSum = outline.watch && "level" in outline.watch.trigger && outline.watch.trigger.level.kind === "sum";
  return isOnSum === true && runs[0].layout.dates.some(({ test, event }) => test !== undefined && event === undefined);
}

function stepRemainder(task: Task): number {
  const { watch } = task.outline;
  const orders = stepOrders(task);
  if ((watch && "level" in watch.trigger) || orders.some((order) => order < 1)) return REMAINDER.rough;
  return watch || orders.length > 0 ? REMAINDER.halving : REMAINDER.secondOrder;
}

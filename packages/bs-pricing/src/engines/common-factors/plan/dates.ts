import { isAmerican } from "../../../contract/contract";
import type { Watch } from "../../../contract/outline";
import { JUST_BEFORE } from "../../../model/model";
import { SAME_DATE } from "../../../time/time";
import type { Task } from "../task/task";
import { DIVIDENDS, RIDGE, STEPS } from "../tuning";
import { cutsOf, longestStep } from "./cuts";
import { deficitAt } from "./deficit";
import { dropTimesOf } from "./drops";
import { type Fixings, HANDOVER, LAST_TEST, OVERSHOOT, rootGapOver, type Window } from "./fixings";
import { volJumpCutter } from "./vol-jumps";

/** The end of a step. Distances from a watch's trigger are in vols: divide a move in the log-spot by the vol. */
export interface StepDate {
  readonly time: number;
  /** The place of its event in the outline. */
  readonly event?: number;
  /** Whether it stands in for American exercise. */
  readonly exercise?: boolean;
  /** Set if the step is so short that the spots only drop by their dividends. */
  readonly drop?: boolean;
  /** Set if the watch is tested on this date: how far its trigger is moved in, to stand for the tests about it. */
  readonly test?: number;
  /** Set if the step is watched throughout: how far the barriers are moved out, to stand for separate fixings. */
  readonly bridge?: number;
  /** With that: how many paths too many the moved barriers leave beside them, as `deficitAt` gives it. */
  readonly deficit?: number;
  /** The time between the last date before the step on which the value gets a kink or a jump, and the next. */
  readonly period: number;
  /** The shortest period that the date's grid must resolve. */
  readonly resolved: number;
}

type Mark = Pick<StepDate, "time" | "event" | "exercise" | "drop" | "test" | "bridge" | "deficit">;

/** What a grid resolves, at most, as a share of the deviation since today. */
export function thinShare({ thinness }: Task): number {
  return RIDGE.ofThinness * Math.max(thinness, RIDGE.thinnest);
}

/** The dates after today. Each level halves every step. */
export function datesOf(task: Task, level: number, { windows, singles }: Fixings): StepDate[] {
  const marks = merged([
    ...task.outline.events.map(({ time }, event) => ({ time, event })),
    ...singles.map((time) => ({
      time,
      test: -HANDOVER * Math.sqrt(windows.find(({ from }) => from === time)?.gap ?? 0),
    })),
    ...task.drift.dates.map((time) => ({ time })),
    ...windows.flatMap(({ from, to }) => [{ time: from }, { time: to }]),
    ...dropTimesOf(task, windows).flatMap((time) => [{ time: time - JUST_BEFORE }, { time, drop: true }]),
  ]);
  const atVolJumps = volJumpCutter(task, level);
  const dates = marks.flatMap((mark, at): { date: Mark; window?: Window }[] => {
    const from = marks[at - 1]?.time ?? 0;
    const window = windows.find((own) => own.from < from + SAME_DATE && own.to > mark.time - SAME_DATE);
    const cuts = mark.drop ? [] : cutsOf(task, from, mark.time, level, window);
    return [...cuts.map((time) => ({ time })), mark]
      .flatMap((date, place, all): Mark[] => [
        // Extrapolation needs exercise on regular dates alone.
        ...atVolJumps(all[place - 1]?.time ?? from, date.time).map((time) => ({ time, exercise: false })),
        date,
      ])
      .map((date) => ({ date, window }));
  });
  const { watch } = task.outline;
  const american = isAmerican(task.contract);
  return withPeriods(
    dates.map(({ date, window }, at) => {
      const next = dates[at + 1]?.window === window ? dates[at + 1]?.date.time : undefined;
      return {
        ...date,
        ...(american && { exercise: date.exercise ?? date.event === undefined }),
        ...(window && watch && standInFor(watch, window, dates[at - 1]?.date.time ?? 0, date.time, next)),
      };
    }),
    task,
  );
}

/** What stands for a watch over one step of a window. `next` is the end of the next step, if the window has one. */
function standInFor(
  { times, trigger }: Watch,
  window: Window,
  from: number,
  to: number,
  next?: number,
): Omit<Mark, "time"> {
  const rootGap = times === "continuous" ? 0 : rootGapOver(times, window, from, to);
  const deficit = next === undefined && times !== "continuous" ? deficitAt(times, window, rootGap) : rootGap ** 2 / 8;
  if ("barriers" in trigger) return { bridge: OVERSHOOT * rootGap, deficit };
  const rootStep = (Math.sqrt(to - from) + Math.sqrt(next === undefined ? to - from : next - to)) / 2;
  const last = next === undefined ? LAST_TEST * (rootStep - (8 * deficit) / rootStep) : 0;
  return { test: OVERSHOOT * (rootStep - rootGap) - last };
}

/** Ascending, after today, and one for each date. */
function merged(marks: readonly Mark[]): Mark[] {
  const dates: Mark[] = [];
  for (const mark of marks.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time)) {
    const last = dates.at(-1);
    const isSame = last && mark.time - last.time < SAME_DATE && (last.event === undefined || mark.event === undefined);
    dates.push(isSame ? { ...mark, ...dates.pop() } : mark);
  }
  return dates;
}

function withPeriods(dates: readonly Mark[], task: Task): StepDate[] {
  // The two sides of a drop count as one date.
  const isSharp = ({ event, exercise, test }: Mark, at: number): boolean =>
    !dates[at + 1]?.drop && (event !== undefined || test !== undefined || exercise === true);
  const [periods, ends]: number[][] = [[], []];
  let last = 0;
  dates.forEach((date, at) => {
    if (!isSharp(date, at)) return;
    while (periods.length <= at) {
      periods.push(date.time - last);
      ends.push(date.time);
    }
    last = date.time;
  });
  const atWalls = dates.map(({ time, bridge, drop }, at) =>
    bridge === undefined ? Infinity : STEPS.resolvedAtWalls * (time - (dates[at - (drop ? 2 : 1)]?.time ?? 0)),
  );
  return dates.map((date, at) => ({
    ...date,
    period: periods[at],
    resolved:
      (dates[at + 1]?.drop || (date.drop && date.event !== undefined) ? DIVIDENDS.resolvedBeside : 1) *
      Math.min(
        periods[at],
        periods[at + 1] ?? Infinity,
        longestStep(task),
        atWalls[at],
        thinShare(task) ** 2 * ends[at],
      ),
  }));
}

import { isAmerican } from "../../../contract/contract";
import { SAME_DATE } from "../../../time/time";
import type { Task } from "../task/task";
import { FIXINGS, RIDGE, STEPS } from "../tuning";
import { deficitAt } from "./deficit";
import { type Fixings, HANDOVER, LAST_TEST, OVERSHOOT, rootGapOver, type Window } from "./fixings";

/** The end of a step. Distances from a watch's trigger are in vols: divide a move in the log-spot by the vol. */
export interface StepDate {
  readonly time: number;
  /** The place of its event in the outline. */
  readonly event?: number;
  /** Whether it stands in for American exercise. */
  readonly exercise?: boolean;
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

type Mark = Pick<StepDate, "time" | "event" | "exercise" | "test" | "bridge" | "deficit">;

/** The longest step at level 0. */
export function longestStep({ contract: { maturity }, isSkewed }: Task): number {
  return Math.min(maturity / STEPS.fewest, isSkewed ? Math.max(STEPS.underSkew, maturity / STEPS.most) : Infinity);
}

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
    ...windows.flatMap(({ from, to }) => [{ time: from }, { time: to }]),
  ]);
  const dates = marks.flatMap((mark, at): { date: Mark; window?: Window }[] => {
    const from = marks[at - 1]?.time ?? 0;
    const window = windows.find((own) => own.from < from + SAME_DATE && own.to > mark.time - SAME_DATE);
    const cuts = cutsOf(task, from, mark.time, level, window);
    return [...cuts.map((time) => ({ time })), mark].map((date) => ({ date, window }));
  });
  const { watch } = task.outline;
  const american = isAmerican(task.contract);
  return withPeriods(
    dates.map(({ date, window }, at): Mark => {
      const own = { ...date, ...(american && { exercise: date.event === undefined }) };
      if (!window || !watch) return own;
      const [from, next] = [dates[at - 1]?.date.time ?? 0, dates[at + 1]];
      const { times, trigger } = watch;
      const rootGap = times === "continuous" ? 0 : rootGapOver(times, window, from, date.time);
      const isLast = next?.window !== window;
      const deficit = isLast && times !== "continuous" ? deficitAt(times, window, rootGap) : rootGap ** 2 / 8;
      if ("barriers" in trigger) return { ...own, bridge: OVERSHOOT * rootGap, deficit };
      const steps = [date.time - from, ...(isLast ? [] : [next.date.time - date.time])];
      const rootStep = steps.reduce((sum, step) => sum + Math.sqrt(step), 0) / steps.length;
      const last = isLast ? LAST_TEST * (rootStep - (8 * deficit) / rootStep) : 0;
      return { ...own, test: OVERSHOOT * (rootStep - rootGap) - last };
    }),
    task,
  );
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

/** The dates strictly between two marks. */
function cutsOf(task: Task, from: number, to: number, level: number, window?: Window): number[] {
  const isTested = window !== undefined && "level" in (task.outline.watch?.trigger ?? {});
  const longest = longestStep(task) / (isTested ? STEPS.levelWatch : 1);
  // A watch's error is largest while the paths have not yet spread, so its steps start short and grow with the time.
  const [offset, knee] = window
    ? [
        Math.max(STEPS.firstShare[isTested ? "tested" : "bridged"] * longest, (task.volsToTrigger / FIXINGS.near) ** 2),
        longest / STEPS.grading,
      ]
    : [0, 0];
  const clock = (time: number): number =>
    time + offset < knee ? knee * (1 + Math.log((time + offset) / knee)) : time + offset;
  const timeAt = (reading: number): number => (reading < knee ? knee * Math.exp(reading / knee - 1) : reading) - offset;
  const length = clock(to) - clock(from);
  // Extrapolation needs every step halved. Otherwise one that is already very short has no error to speak of.
  const most = isAmerican(task.contract) ? Infinity : Math.ceil((STEPS.trifling * length * 2 ** level) / longest);
  const count = Math.min(Math.max(Math.ceil(length / longest - STEPS.slack), 1) * 2 ** level, most);
  // The first step's error varies most with the spots, and so counts most in the Greeks.
  const halved =
    from === 0 && task.isSkewed && task.assets.length > 1 && !isAmerican(task.contract)
      ? Math.min(2 ** level, count)
      : 0;
  return Array.from({ length: count + halved - 1 }, (_, cut) =>
    timeAt(clock(from) + (Math.max((cut + 1) / 2, cut + 1 - halved) * length) / count),
  );
}

function withPeriods(dates: readonly Mark[], task: Task): StepDate[] {
  const isSharp = ({ event, exercise, test }: Mark): boolean =>
    event !== undefined || test !== undefined || exercise === true;
  const [periods, ends]: number[][] = [[], []];
  let last = 0;
  dates.forEach((date, at) => {
    if (!isSharp(date)) return;
    while (periods.length <= at) {
      periods.push(date.time - last);
      ends.push(date.time);
    }
    last = date.time;
  });
  const atWalls = dates.map(({ time, bridge }, at) =>
    bridge === undefined ? Infinity : STEPS.resolvedAtWalls * (time - (dates[at - 1]?.time ?? 0)),
  );
  return dates.map((date, at) => ({
    ...date,
    period: periods[at],
    resolved: Math.min(
      periods[at],
      periods[at + 1] ?? Infinity,
      longestStep(task),
      atWalls[at],
      thinShare(task) ** 2 * ends[at],
    ),
  }));
}

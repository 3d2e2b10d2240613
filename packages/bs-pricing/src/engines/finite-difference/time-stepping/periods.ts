import { type Contract, isAmerican } from "../../../contract/contract";
import type { ContractEvent } from "../../../contract/event";
import { scheduleOf } from "../../../contract/schedule";
import { SAME_DATE } from "../../../time/time";
import type { Problem } from "../../engine";
import type { RunPlan } from "../grid/run-plan";
import type { SCHEMES } from "./schemes";
import { shareAt, timeAt, type TimeChange } from "./time-change";
import { FIRST_STEPS } from "./tuning";

/** The time from one event, or today, up to the next. */
export interface Period {
  readonly event: ContractEvent;
  /** Whether the event may bring new kinks or jumps. An American holder's choice at each step only moves one a little. */
  readonly abrupt: boolean;
  /** The ends of its steps, ascending. The last is the event's time. */
  readonly times: readonly number[];
}

export function schemeOf({ settings }: Problem): keyof typeof SCHEMES {
  return settings.scheme ?? "second-order";
}

/** The periods from today to maturity. An American contract may be exercised after each step, so each is a period. */
export function periodsOf(problem: Problem, { level, fixed }: RunPlan, timeChange: TimeChange): Period[] {
  const { contract, settings } = problem;
  const coarsest = timeChange.length * coarsestSteps(problem, fixed);
  // Rounding comes before the doubling, so that every step halves from one level to the next.
  const stepsOver = (share: number): number =>
    settings.timeSteps === undefined
      ? Math.max(1, Math.ceil(coarsest * share - 1e-9)) * 2 ** level
      : Math.max(1, Math.round(settings.timeSteps * share));
  const evenlyBetween = (from: number, to: number): number[] => {
    const start = shareAt(timeChange, from);
    const share = shareAt(timeChange, to) - start;
    const steps = stepsOver(share);
    return Array.from({ length: steps - 1 }, (_, step) => timeAt(timeChange, start + (share * (step + 1)) / steps));
  };
  const stops = settings.timeSteps === undefined ? timeChange.stops : [];
  const periods = between(contract, [], (from, to) => {
    const ends = [from, ...stops.filter((time) => time > from + SAME_DATE && time < to - SAME_DATE), to];
    return ends
      .slice(1)
      .flatMap((end, k) => [ends[k], ...evenlyBetween(ends[k], end)])
      .slice(1);
  });
  if (!isAmerican(contract)) return periods;
  const dates = periods.flatMap(({ times }) => times.slice(1, -1));
  return between(contract, dates, () => []);
}

function coarsestSteps(problem: Problem, fixed: boolean): number {
  if (schemeOf(problem) === "backward-euler") return FIRST_STEPS.backwardEuler;
  if (isAmerican(problem.contract)) return FIRST_STEPS[fixed ? "americanFixed" : "american"];
  return FIRST_STEPS[fixed && problem.model.spots.length > 1 ? "binaryCores" : "usual"];
}

function between(
  contract: Contract,
  exerciseTimes: readonly number[],
  within: (from: number, to: number) => number[],
): Period[] {
  const [events, listed] = [scheduleOf(contract, exerciseTimes), new Set(contract.events)];
  return events.map((event, k) => {
    const from = events[k - 1]?.time ?? 0;
    return { event, abrupt: listed.has(event), times: [from, ...within(from, event.time), event.time] };
  });
}

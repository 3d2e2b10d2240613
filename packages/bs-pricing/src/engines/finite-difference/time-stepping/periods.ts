import type { Contract, ContractEvent } from "../../../contract/contract";
import { scheduleOf } from "../../../contract/schedule";
import type { Problem } from "../../engine";
import type { Plan } from "../grid/resolution";
import type { TimeChange } from "./time-change";
import type { SCHEMES } from "./schemes";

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

export function isAmerican({ contract }: Problem): boolean {
  return contract.exercise?.times === "always";
}

/** The periods from today to maturity. An American contract may be exercised after each step, so each is a period. */
export function periodsOf(problem: Problem, { level, fixed }: Plan, { shareAt, timeAt, length }: TimeChange): Period[] {
  const { contract, settings } = problem;
  const american = isAmerican(problem);
  const coarsest = length * coarsestSteps(problem, fixed);
  // Rounding comes before the doubling, so that every step halves from one rung to the next.
  const stepsOver = (share: number): number =>
    settings.timeSteps === undefined
      ? Math.max(1, Math.ceil(coarsest * share - 1e-9)) * 2 ** level
      : Math.max(1, Math.round(settings.timeSteps * share));
  const periods = between(contract, [], (from, to) => {
    const [start, share] = [shareAt(from), shareAt(to) - shareAt(from)];
    const steps = stepsOver(share);
    return Array.from({ length: steps - 1 }, (_, step) => timeAt(start + (share * (step + 1)) / steps));
  });
  if (!american) return periods;
  const dates = periods.flatMap(({ times }) => times.slice(1, -1));
  return between(contract, dates, () => []);
}

/** Steps to maturity on the ladder's lowest rung. */
function coarsestSteps(problem: Problem, fixed: boolean): number {
  if (schemeOf(problem) === "backward-euler") return 6;
  // Near the exercise boundary, dates matter more than spacing.
  if (isAmerican(problem)) return fixed ? 3 : 4;
  // On several assets' binary cores, more steps would only add more rounding.
  return fixed && problem.market.spots.length > 1 ? 2 : 3;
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

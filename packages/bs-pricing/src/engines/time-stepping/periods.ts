import type { ContractEvent } from "../../contract/contract";
import { scheduleOf } from "../../contract/schedule";
import type { Problem } from "../engine";

/** The time from one event, or today, up to the next, in equal steps. */
export interface Period {
  readonly from: number;
  readonly event: ContractEvent;
  readonly steps: number;
}

/** Steps to maturity on the ladder's lowest rung. */
const COARSEST = { "backward-euler": 6, "second-order": 3 };

/** Exercise at every step is of first order whatever the scheme, and then the cheaper scheme serves as well. */
export function schemeOf({ contract, settings }: Problem): keyof typeof COARSEST {
  return settings.scheme ?? (isAmerican({ contract }) ? "backward-euler" : "second-order");
}

export function isAmerican({ contract }: Pick<Problem, "contract">): boolean {
  return contract.exercise?.times === "always";
}

/** The periods from today to maturity. An American contract may be exercised after each step, so each is a period. */
export function periodsOf(problem: Problem, level: number): Period[] {
  const { contract, settings } = problem;
  const american = isAmerican(problem);
  const coarsest = COARSEST[american ? "backward-euler" : schemeOf(problem)];
  // Rounding comes before the doubling, so that every step halves from one rung to the next.
  const stepsOver = (share: number): number =>
    settings.timeSteps === undefined
      ? Math.ceil(coarsest * share - 1e-9) * 2 ** level
      : Math.round(settings.timeSteps * share);
  const periods = between(scheduleOf(contract, []), (span) => Math.max(1, stepsOver(span / contract.maturity)));
  if (!american) return periods;
  const dates = periods.flatMap(({ from, event, steps }) =>
    Array.from({ length: steps }, (_, step) => from + ((event.time - from) * step) / steps),
  );
  return between(scheduleOf(contract, dates), () => 1);
}

function between(events: readonly ContractEvent[], stepsOver: (span: number) => number): Period[] {
  return events.map((event, k) => {
    const from = events[k - 1]?.time ?? 0;
    return { from, event, steps: stepsOver(event.time - from) };
  });
}

import { listed } from "../../input/phrases";
import type { Problem, Settings } from "../engine";

/** What keeps a solve from its tolerance. */
export type Obstacle = "budget" | "rank" | "grid" | "settings" | "unsound";

export type StopReason = "converged" | Obstacle;

/** What a user is told of a stop. `error` is relative, and is absent on a fixed grid that has no estimate. */
export function stopWarnings(stop: StopReason, { settings, region }: Problem, error?: number): string[] {
  if (stop === "converged") return [];
  const fact =
    error === undefined
      ? "The run on the grid that solver.bits fixes is not to be trusted"
      : `The estimated error${region ? " over the region" : ""} is ${error.toExponential(1)} of the price, against a tolerance of ${settings.tolerance.toExponential(1)}`;
  const easier = `raise solver.tolerance${region ? " or narrow solver.region" : ""}`;
  return [`${fact}, and ${causeAndMend(stop, settings, easier)}.`];
}

function causeAndMend(obstacle: Obstacle, settings: Settings, easier: string): string {
  switch (obstacle) {
    case "budget":
      return `the budget ran out before it was confirmed. Raise solver.budget, or ${easier}`;
    case "rank":
      return settings.maxRank
        ? `the ranks are at their cap. Raise solver.maxRank, or ${easier}`
        : `a higher rank would not fit in memory. To converge, ${easier}`;
    case "grid":
      return `a finer grid would not fit in memory. To converge, ${easier}`;
    case "settings": {
      const fixed = (["timeSteps", "domain"] as const).filter((name) => settings[name]).map((name) => `solver.${name}`);
      return `${listed(fixed, "or")} limits the accuracy. Raise or widen it, leave it out, or ${easier}`;
    }
    case "unsound":
      return "the linear solves broke down. Raise solver.timeSteps or solver.maxRank, or try another solver.method";
  }
}

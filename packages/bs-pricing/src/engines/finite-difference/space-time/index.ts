import type { Engine, Problem } from "../../engine";
import { gridLacks, solveOnGrids } from "../solve";
import { variesInTime } from "../grid/variance";
import { growsTooFast } from "./scaling";
import { solverOfAllDates } from "./run";

/**
 * The space-time solver of Arenstein and Kastoryano (2026): time is a further register of binary cores, and one linear
 * system holds every step. It is verified against dense time stepping of the same scheme, and against closed forms
 * today and on later dates.
 */
export const spaceTime: Engine = {
  name: "space-time",
  lacks: (problem) => linearityLacks(problem) ?? gridLacks(problem) ?? growthLacks(problem),
  solve: (problem) => solveOnGrids(problem, { movingFrame: mayMove(problem), errorRatios, run: solverOfAllDates() }),
};

/** One linear system has room for one payoff and one operator. */
function linearityLacks({ contract, market }: Problem): string | undefined {
  if (contract.exercise) return "early exercise";
  if (contract.barriers.length > 0) return "barriers";
  if (contract.events.length > 1 || contract.states > 1) return "path dependence";
  const still = market.spots.map(() => 0);
  return variesInTime(market, still) ? "vols that change with time" : undefined;
}

function growthLacks(problem: Problem): string | undefined {
  return growsTooFast(problem)
    ? "an unbounded payoff on several assets with so much variance until maturity"
    : undefined;
}

function errorRatios({ settings }: Problem): number[] {
  return settings.scheme === "backward-euler" ? [2] : [4];
}

/** A surface needs one grid for all its dates, and a table of vols would change with time on a grid that moves. */
function mayMove({ region, market }: Problem): boolean {
  return !region && market.vols.every((vol) => typeof vol === "number");
}

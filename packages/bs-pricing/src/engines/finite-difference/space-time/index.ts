import { constantVols } from "../../../model/model";
import type { Engine, Problem } from "../../engine";
import { GRID_SETTINGS, gridLimit, type GridPlan, rerunOnGrids, solveOnGrids } from "../solve";
import { curveLimit, underMeanRates } from "./mean-rates";
import { solverOfAllDates } from "./run";
import { growsTooFast } from "./scaling";

/**
 * The space-time solver of Arenstein and Kastoryano (2026): time is a further register of binary cores, and one linear
 * system holds every step. It is verified against dense time stepping of the same scheme, and against closed forms
 * today and on later dates.
 */
export const spaceTime: Engine<GridPlan> = {
  // One linear system has room for one payoff and one operator.
  features: ["delayed payments", "local volatility", "a rate curve"],
  settings: GRID_SETTINGS,
  automatic: false,
  fileVersion: 1,
  limit: (problem) => curveLimit(problem) ?? gridLimit(problem) ?? growthLimit(problem),
  solve: (problem) =>
    solveOnGrids(underMeanRates(problem), { movingFrame: mayMove(problem), errorOrders, run: solverOfAllDates() }),
  rerun: (problem, plan) => rerunOnGrids(underMeanRates(problem), plan, solverOfAllDates()),
};

function growthLimit(problem: Problem): string | undefined {
  return growsTooFast(problem)
    ? "an unbounded payoff on several assets with so much variance until maturity"
    : undefined;
}

function errorOrders({ settings }: Problem): number[] {
  return settings.scheme === "backward-euler" ? [1] : [2];
}

/** A surface needs one grid for all its dates, and a table of vols would change with time on a grid that moves. */
function mayMove({ region, model }: Problem): boolean {
  return !region && constantVols(model) !== undefined;
}

import { add, constant, kronecker, maxRankOf, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import { meshOf } from "../grid/mesh";
import { payoffTrain } from "../grid/payoff";
import type { GridScheme, Run, RunPlan } from "../grid/run-plan";
import { ROUNDING } from "../tuning";
import { type AllDates, everyDatesField, guessFrom, todaysField } from "./dates";
import { facesOf } from "./faces";
import { timeScalingOf } from "./scaling";
import { solveAdaptively, solveAtRanksOf } from "./sweeps";
import { systemOf } from "./system";
import { timeGridOf } from "./time-grid";
import { ALL_DATES_MARGIN, ALL_DATES_RANK, ONE_ASSET_ROUNDING } from "./tuning";

/** A finished solve, from which the next may start. */
interface Solved extends Run {
  readonly allDates: AllDates;
}

/** The runs of one problem. Each starts from the one before, and a rerun from the run that it repeats. */
export function solverOfAllDates(): GridScheme["run"] {
  let latest: AllDates | undefined;
  return (problem, plan) => {
    const { allDates, ...run } = solveAllDates(problem, forAllDates(problem, plan), latest);
    latest = run.unsound ? undefined : allDates;
    return run;
  };
}

function forAllDates(problem: Problem, plan: RunPlan): RunPlan {
  const room = plan.fixed || problem.settings.maxRank !== undefined ? 1 : ALL_DATES_RANK;
  const [rank, maxRank] = [plan.rank, plan.maxRank].map((cap) => Math.round(room * cap));
  return { ...plan, rank, maxRank, accuracy: accuracyOf(problem, plan) };
}

function accuracyOf({ settings }: Problem, { accuracy, bits, level, fixed }: RunPlan): number {
  if (bits.length > 1) return accuracy / ALL_DATES_MARGIN;
  const { gamma, ofTolerance, finest } = ONE_ASSET_ROUNDING;
  const wanted =
    fixed || settings.domain ? gamma / 4 ** bits[0] : (ofTolerance * settings.tolerance) / ROUNDING.perLevel ** level;
  return Math.max(wanted, finest);
}

/** One solve for every date and every spot of one grid. */
function solveAllDates(problem: Problem, plan: RunPlan, latest?: AllDates): Solved {
  const mesh = meshOf(plan.box, plan.bits);
  const timeGrid = timeGridOf(problem, plan);
  const payoff = payoffTrain(problem, mesh, plan);
  const faces = facesOf(problem, mesh, timeGrid, plan);
  const scaling = timeScalingOf(problem, plan.box, timeGrid, sizesOf(payoff));
  const system = scaling.system(systemOf(mesh, problem.model, timeGrid, payoff, faces?.atLevels));
  const guess = (): TensorTrain =>
    latest
      ? guessFrom(latest, mesh, timeGrid, plan)
      : kronecker(constant(new Array<number>(timeGrid.bits).fill(2), 1), payoff);
  const { solution, sweeps, settled } = plan.start
    ? solveAtRanksOf(system, plan.start, plan)
    : solveAdaptively(system, scaling.apply(guess()), plan);
  const inside = scaling.undo(solution);
  const allDates = {
    mesh,
    timeGrid,
    atMaturity: faces ? add(payoff, faces.atMaturity) : payoff,
    atLevels: faces ? add(inside, faces.atLevels) : inside,
  };
  return {
    fields: [(problem.region ? everyDatesField : todaysField)(problem, plan, allDates)],
    maxRank: maxRankOf(solution),
    details: { timeSteps: timeGrid.steps, bits: Math.max(...plan.bits), sweeps },
    unsound: !settled,
    solution,
    allDates,
  };
}

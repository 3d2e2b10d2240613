import { add, constant, kronecker, maxRankOf, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import { meshOf } from "../grid/mesh";
import { payoffTrain } from "../grid/payoff";
import type { GridScheme, Plan, Run } from "../grid/resolution";
import { timeGridOf } from "./time-grid";
import { everyDatesField, guessFrom, type AllDates, todaysField } from "./dates";
import { facesOf } from "./faces";
import { timeScalingOf } from "./scaling";
import { solveAdaptively, solveAtRanksOf } from "./sweeps";
import { systemOf } from "./system";

/** A finished solve, from which others start. */
interface Solved extends Run {
  readonly plan: Plan;
  readonly allDates: AllDates;
  readonly unknowns: TensorTrain;
}

/** What a solve may start from: the run before it, or a run on its own grid for a nearby market. */
interface Earlier {
  readonly latest?: Solved;
  readonly twin?: Solved;
}

/** The runs of one problem. Each starts from the one before, and a rerun for another market from the run it repeats. */
export function solverOfAllDates(): GridScheme["run"] {
  const history: Solved[] = [];
  return (problem, given) => {
    const plan = forAllDates(problem, given);
    const twin = history.find((old) => isSameGrid(old.plan, plan));
    const solved = solveAllDates(problem, plan, { twin, latest: history.at(-1) });
    if (!twin) history.push(solved);
    const { fields, maxRank, details, unsound } = solved;
    return { fields, maxRank, details, unsound };
  };
}

function isSameGrid(old: Plan, plan: Plan): boolean {
  return (["box", "level", "fixed", "maxRank", "accuracy"] as const).every((key) => old[key] === plan[key]);
}

/** A plan's ranks suit one date. All dates need more, or the ladder would see the rank cap and not the grid. */
function forAllDates(problem: Problem, plan: Plan): Plan {
  const room = plan.fixed || problem.settings.maxRank !== undefined ? 1 : 1.5;
  const [rank, maxRank] = [plan.rank, plan.maxRank].map((cap) => Math.round(room * cap));
  return { ...plan, rank, maxRank, accuracy: accuracyOf(problem, plan) };
}

/** The norm spans all levels, and truncation may spend its whole allowance on the one that is read. */
function accuracyOf({ settings }: Problem, { accuracy, bits, level, fixed }: Plan): number {
  if (bits.length > 1) return accuracy / 3;
  // One asset's ranks are cheap, so on a fixed grid even second differences are left clean.
  const wanted = fixed || settings.domain ? 1e-5 / 4 ** bits[0] : (1e-2 * settings.tolerance) / 2.5 ** level;
  return Math.max(wanted, 1e-11);
}

/** One solve for every date and every spot of one grid. */
function solveAllDates(problem: Problem, plan: Plan, { latest, twin }: Earlier): Solved {
  const mesh = meshOf(plan.box, plan.bits);
  const timeGrid = timeGridOf(problem, plan);
  const payoff = payoffTrain(problem, mesh, plan);
  const faces = facesOf(problem, mesh, timeGrid, plan);
  const scaling = timeScalingOf(problem, plan.box, timeGrid, sizesOf(payoff));
  const system = scaling.system(systemOf(mesh, problem.market, timeGrid, payoff, faces?.atLevels));
  const guess = (): TensorTrain =>
    latest && !latest.unsound
      ? guessFrom(latest.allDates, mesh, timeGrid, plan)
      : kronecker(constant(new Array<number>(timeGrid.bits).fill(2), 1), payoff);
  const { solution, sweeps, settled } = twin
    ? solveAtRanksOf(system, twin.unknowns, plan)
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
    plan,
    allDates,
    unknowns: solution,
  };
}

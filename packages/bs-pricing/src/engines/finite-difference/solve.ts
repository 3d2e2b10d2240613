import type { Field } from "../../field/field";
import type { Engine, Problem, Solution } from "../engine";
import { inTime } from "../refinement/deadline";
import { refine } from "../refinement/refine";
import { type StopReason, stopWarnings } from "../refinement/stop";
import { addErrors, distance, type Errors, probedPricesOf, UNKNOWN, worstOf } from "./error/estimate";
import { compactFields, extrapolated } from "./error/extrapolate";
import { gridRefiner, isCapped } from "./error/levels";
import { type FrozenRun, type Level, repeat, type Runner, runnerOf } from "./error/runner";
import { type Box, boxOf } from "./grid/box";
import { trimmedReach, widestReach } from "./grid/pilot";
import { fixedResolutions, mostBits, pilotResolution, resolutionAt } from "./grid/resolution";
import type { GridScheme } from "./grid/run-plan";
import { FREE_SOLVE_SHARE, MOST_ASSETS, PILOT, RANK_CHECK, STRAY } from "./tuning";

/** All that the stages of one solve share. */
interface Job {
  readonly problem: Problem;
  readonly scheme: GridScheme;
  readonly runner: Runner;
}

interface Outcome {
  /** The runs that make the result, the finest last. */
  readonly levels: readonly Level[];
  readonly orders: readonly number[];
  readonly errors?: Errors;
  readonly stop: StopReason;
}

/** What a rerun needs: the runs that were extrapolated, and the orders that cancelled. */
export interface GridPlan {
  readonly runs: readonly FrozenRun[];
  readonly orders: readonly number[];
}

/** The optional settings that both finite-difference engines follow. */
export const GRID_SETTINGS: Engine["settings"] = ["bits", "timeSteps", "maxRank", "boundary", "scheme", "domain"];

/** Central differences are of second order in the spacing. */
const SPACE_ORDER = 2;

/** What no finite-difference engine can do, for `Engine.limit`. */
export function gridLimit({ model, settings }: Problem): string | undefined {
  const assets = model.spots.length;
  if (assets > MOST_ASSETS) return `more than ${MOST_ASSETS} assets`;
  if ((settings.bits ?? 0) > mostBits(assets)) return `more than ${mostBits(assets)} bits with ${assets} assets`;
  return undefined;
}

/** Solves a problem by a finite-difference scheme: on the grid that the settings fix, or else to their tolerance. */
export function solveOnGrids(problem: Problem, scheme: GridScheme): Solution<GridPlan> {
  const job = { problem, scheme, runner: runnerOf(problem, scheme.run) };
  const outcome = problem.settings.bits === undefined ? toTolerance(job) : onFixedGrid(job);
  const unsound = outcome.levels.slice(-outcome.orders.length - 1).some((level) => level.unsound);
  return solutionOf(problem, unsound ? { ...outcome, stop: "unsound" } : outcome);
}

/** `Engine.rerun` for a finite-difference scheme. */
export function rerunOnGrids(problem: Problem, { runs, orders }: GridPlan, run: GridScheme["run"]): readonly Field[] {
  const repeated = runs.map((frozen) => repeat(problem, frozen, run));
  return extrapolated(repeated, orders);
}

/** The paper's two stages: a pilot run on a wide box chooses the box for the others. */
function chooseBox(job: Job): { box: Box; fallback: () => Level } {
  const { problem, scheme, runner } = job;
  const boxWithin = (reach: Parameters<typeof boxOf>[2]): Box =>
    boxOf({ ...problem, contract: runner.onGrid }, scheme.movingFrame, reach);
  const widest = boxWithin(widestReach(problem));
  const settings = { ...problem.settings, timeSteps: undefined, tolerance: PILOT.tolerance };
  const runPilot = (): Level =>
    runner.run("pilot run", widest, pilotResolution({ ...problem, settings }, widest), settings);
  if (problem.settings.domain) return { box: widest, fallback: runPilot };
  const pilot = runPilot();
  return { box: boxWithin(trimmedReach(problem, pilot.fields)), fallback: () => pilot };
}

function onFixedGrid(job: Job): Outcome {
  const { problem, scheme, runner } = job;
  const { box, fallback } = chooseBox(job);
  // With the spacing fixed, only errors in time can be extrapolated away. Steps or a scheme that were asked for stand.
  const literal = problem.settings.timeSteps !== undefined || problem.settings.scheme !== undefined;
  const orders = literal ? [] : scheme.errorOrders(problem).filter((order) => order < SPACE_ORDER);
  const stage = `solving at ${problem.settings.bits} bits`;
  const levels = fixedResolutions(problem, box, orders.length + 1).flatMap(
    (resolution) => inTime(() => runner.runInBudget(stage, box, resolution, problem.settings)) ?? [],
  );
  if (levels.length > orders.length) {
    return { levels, orders, stop: strays(problem, extrapolated(levels, orders), fallback) ? "unsound" : "converged" };
  }
  return { levels: levels.length > 0 ? levels : [fallback()], orders, stop: "budget" };
}

/** A fixed grid has no estimate, but one that is finer than the pilot's must not be far from it, unless a solve failed. */
function strays(problem: Problem, fields: readonly Field[], pilot: () => Level): boolean {
  const { bits = 0, timeSteps = Infinity, domain } = problem.settings;
  if (domain || bits < STRAY.fewestBits || timeSteps < STRAY.fewestSteps) return false;
  const [ours, theirs] = [fields, pilot().fields].map((each) => probedPricesOf(problem, each).near[0]);
  return !(Math.abs(ours - theirs) <= STRAY.ofPrice * Math.abs(theirs) + STRAY.ofSize * problem.contract.size);
}

function toTolerance(job: Job): Outcome {
  const { problem, scheme, runner } = job;
  const { box, fallback } = chooseBox(job);
  const orders = problem.settings.timeSteps === undefined ? scheme.errorOrders(problem) : [SPACE_ORDER];
  const { estimate, stop } = refine(gridRefiner(problem, runner, box, orders), problem.settings.tolerance);
  const { levels, errors } = estimate;
  const outcome = { levels: levels.length > 0 ? levels : [fallback()], orders, errors, stop };
  if (!errors) return { ...outcome, errors: UNKNOWN };
  return checkRankCap(job, checkSettings(job, outcome));
}

/** No refinement sees the error of fixed steps or a fixed box, so a solve without them measures it. */
function checkSettings(job: Job, outcome: Outcome): Outcome {
  const { timeSteps, domain, ...settings } = job.problem.settings;
  if (outcome.stop !== "converged" || (timeSteps === undefined && !domain)) return outcome;
  const problem = { ...job.problem, settings: { ...settings, tolerance: FREE_SOLVE_SHARE * settings.tolerance } };
  const free = toTolerance({ ...job, problem });
  const [ours, theirs] = [outcome, free].map(({ levels, orders }) =>
    probedPricesOf(problem, extrapolated(levels, orders)),
  );
  const errors = addErrors(free.errors ?? UNKNOWN, distance(ours, theirs));
  const limited = free.stop === "converged" && !(worstOf(errors) <= settings.tolerance);
  return { ...outcome, errors, stop: limited ? "settings" : free.stop };
}

/** Runs at one rank cap can agree on a wrong price, so the last is repeated with more rank. */
function checkRankCap({ problem, runner }: Job, outcome: Outcome): Outcome {
  const last = outcome.levels[outcome.levels.length - 1];
  if (!isCapped(last, problem)) return outcome;
  const { factor, extra, weight } = RANK_CHECK;
  const roomier = { ...problem, settings: { ...problem.settings, maxRank: factor * last.resolution.maxRank + extra } };
  const resolution = resolutionAt(roomier, last.box, last.resolution.level);
  const check = inTime(() => runner.runInBudget("checking the rank cap", last.box, resolution, problem.settings));
  if (!check) return { ...outcome, stop: "budget" };
  const gap = distance(probedPricesOf(problem, last.fields), probedPricesOf(problem, check.fields));
  const errors = addErrors(outcome.errors ?? UNKNOWN, gap, weight);
  return { ...outcome, errors, stop: worstOf(errors) <= problem.settings.tolerance ? outcome.stop : "rank" };
}

/** Counts are those of the finest run, and timings are summed over all. */
function detailsOf(levels: readonly Level[]): Solution["details"] {
  const totalOf = (name: string): number => levels.reduce((sum, { details }) => sum + details[name], 0);
  const finest = Object.entries(levels[levels.length - 1].details);
  return Object.fromEntries(finest.map(([name, value]) => [name, name.endsWith("Seconds") ? totalOf(name) : value]));
}

function solutionOf(problem: Problem, { levels, orders, errors, stop }: Outcome): Solution<GridPlan> {
  const used = levels.slice(-orders.length - 1);
  const last = used[used.length - 1];
  const fields = compactFields(problem, last.box, extrapolated(used, orders));
  const runs = used.map(({ box, resolution, viaParity, crosses, solution }) => ({
    box,
    resolution,
    viaParity,
    crosses,
    solution,
  }));
  return {
    fields,
    errorEstimate: errors ? errors.spots * probedPricesOf(problem, fields).scale : null,
    greekErrors: errors && errors.delta < Infinity ? { delta: errors.delta, gamma: errors.gamma } : undefined,
    regionError: errors && problem.region ? worstOf(errors) : null,
    converged: stop === "converged",
    maxRank: last.maxRank,
    warnings: stopWarnings(stop, problem, errors && worstOf(errors)),
    details: detailsOf(levels),
    plan: { runs, orders },
  };
}

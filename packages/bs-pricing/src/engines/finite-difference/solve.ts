import type { Field } from "../../field/field";
import type { Problem, Solution } from "../engine";
import { type Box, boxOf, boxWithinBarriers } from "./grid/box";
import { addErrors, distance, type Errors, meets, probedPricesOf } from "./error/estimate";
import { compacted, extrapolated } from "./error/extrapolate";
import { climb, isCapped, type StopReason } from "./error/levels";
import { trimmedReach, widestReach } from "./grid/pilot";
import { fixedResolutions, type GridScheme, mostBits, pilotResolution, resolutionAt } from "./grid/resolution";
import { type Level, type Runner, runnerOf } from "./error/runner";

/** All that the stages of one solve share. */
interface Job {
  readonly problem: Problem;
  readonly scheme: GridScheme;
  readonly runner: Runner;
}

interface Outcome {
  /** The runs that make the result, the finest last. */
  readonly levels: readonly Level[];
  readonly ratios: readonly number[];
  readonly errors?: Errors;
  /** What stood in the way of the tolerance, if anything did. */
  readonly stop?: StopReason | "settings" | "unsound";
}

const MENDS: Record<Required<Outcome>["stop"], string> = {
  budget: "solver.budget ran out. Raise it, or loosen solver.tolerance.",
  finest: "the grid is as fine as it can be. Loosen solver.tolerance.",
  maxRank: "solver.maxRank holds the ranks down. Raise it, or leave it out.",
  settings: "solver.timeSteps or solver.domain limits the accuracy. Raise or widen them, or leave them out.",
  unsound: "the linear solves broke down. Raise solver.timeSteps or solver.maxRank, or try another solver.method.",
};

/** The operator's assembly grows as the cube of this, and ranks along the asset axes faster still. */
const MOST_ASSETS = 16;
/** Stands in for an estimate where the budget left nothing to compare with: the price may be wholly wrong. */
const UNKNOWN: Errors = { spots: 1, region: 1 };
const COMPACTION_SHARE = 0.01;
const STRAY = { fewestBits: 7, fewestSteps: 4, ofPrice: 0.25, ofSize: 5e-3 };

/** What no finite-difference engine can do, for `Engine.lacks`. */
export function gridLacks({ market, settings }: Problem): string | undefined {
  const assets = market.spots.length;
  if (assets > MOST_ASSETS) return `more than ${MOST_ASSETS} assets`;
  if ((settings.bits ?? 0) > mostBits(assets)) return `more than ${mostBits(assets)} bits with ${assets} assets`;
  return undefined;
}

/** Solves a problem by a finite-difference scheme: on the grid that the settings fix, or else to their tolerance. */
export function solveOnGrids(problem: Problem, scheme: GridScheme): Solution {
  const job = { problem, scheme, runner: runnerOf(problem, scheme) };
  const outcome = problem.settings.bits === undefined ? toTolerance(job) : onFixedGrid(job);
  const unsound = outcome.levels.slice(-outcome.ratios.length - 1).some((rung) => rung.unsound);
  return solutionOf(job, unsound ? { ...outcome, stop: "unsound" } : outcome);
}

/** The paper's two stages: a pilot run on a wide box chooses the box for the others. */
function chooseBox(job: Job): { box: Box; fallback: () => Level } {
  const { problem, scheme, runner } = job;
  const boxWithin = (reach: Parameters<typeof boxOf>[2]): Box =>
    boxOf({ ...problem, contract: runner.onGrid.contract }, scheme.movingFrame, reach);
  const widest = boxWithin(widestReach(problem));
  const settings = { ...problem.settings, timeSteps: undefined, tolerance: 1e-2 };
  const runPilot = (): Level =>
    runner.run("pilot run", widest, pilotResolution({ ...problem, settings }, widest), { settings });
  if (problem.settings.domain) return { box: widest, fallback: runPilot };
  const pilot = runPilot();
  return { box: boxWithin(trimmedReach(problem, pilot.fields)), fallback: () => pilot };
}

function onFixedGrid(job: Job): Outcome {
  const { problem, scheme, runner } = job;
  const { box, fallback } = chooseBox(job);
  // With the spacing fixed, only errors in time can be extrapolated away. Steps or a scheme that were asked for stand.
  const literal = problem.settings.timeSteps !== undefined || problem.settings.scheme !== undefined;
  const ratios = literal ? [] : scheme.errorRatios(problem).filter((ratio) => ratio < 4);
  const levels = fixedResolutions(problem, box, ratios.length + 1).flatMap(
    (resolution) => runner.attempt(`solving at ${problem.settings.bits} bits`, box, resolution) ?? [],
  );
  if (levels.length > ratios.length) {
    return { levels, ratios, stop: strays(problem, extrapolated(levels, ratios), fallback) ? "unsound" : undefined };
  }
  return { levels: levels.length > 0 ? levels : [fallback()], ratios, stop: "budget" };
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
  const ratios = problem.settings.timeSteps === undefined ? scheme.errorRatios(problem) : [4];
  const ladder = climb(problem, runner, box, ratios);
  const outcome = { ...ladder, ratios, levels: ladder.levels.length > 0 ? ladder.levels : [fallback()] };
  if (!ladder.errors) return { ...outcome, errors: UNKNOWN };
  return checkRankCap(job, checkSettings(job, outcome));
}

/** No ladder sees the error of fixed steps or a fixed box, so a solve without them measures it. */
function checkSettings(job: Job, outcome: Outcome): Outcome {
  const { timeSteps, domain, ...settings } = job.problem.settings;
  if (outcome.stop || (timeSteps === undefined && !domain)) return outcome;
  const problem = { ...job.problem, settings: { ...settings, tolerance: settings.tolerance / 2 } };
  const free = toTolerance({ ...job, problem });
  const [ours, theirs] = [outcome, free].map(({ levels, ratios }) =>
    probedPricesOf(problem, extrapolated(levels, ratios)),
  );
  const errors = addErrors(free.errors ?? UNKNOWN, distance(ours, theirs));
  const trusted = free.stop === undefined && meets(errors, settings.tolerance);
  return { ...outcome, errors, stop: trusted ? undefined : (free.stop ?? "settings") };
}

/** Runs at one rank cap can agree on a wrong price, so the last is repeated with more rank. */
function checkRankCap({ problem, runner }: Job, outcome: Outcome): Outcome {
  const last = outcome.levels[outcome.levels.length - 1];
  if (!isCapped(last, problem)) return outcome;
  const roomier = { ...problem, settings: { ...problem.settings, maxRank: 2 * last.resolution.maxRank + 4 } };
  const check = runner.attempt(
    "checking the rank cap",
    last.box,
    resolutionAt(roomier, last.box, last.resolution.level),
  );
  if (!check) return { ...outcome, stop: "budget" };
  const gap = distance(probedPricesOf(problem, last.fields), probedPricesOf(problem, check.fields));
  const errors = addErrors(outcome.errors ?? UNKNOWN, gap, 2);
  return { ...outcome, errors, stop: meets(errors, problem.settings.tolerance) ? outcome.stop : "maxRank" };
}

/** A surface is saved and queried, so it sheds the ranks that extrapolation adds, if no price shows the loss. */
function compactFields(problem: Problem, box: Box, fields: readonly Field[]): readonly Field[] {
  if (!problem.region) return fields;
  const allowed = COMPACTION_SHARE * problem.settings.tolerance;
  const boxes = fields.map((_, state) => (state === 0 ? boxWithinBarriers(box, problem.contract.barriers) : box));
  const compact = fields.map((field, state) => compacted(field, boxes[state], allowed / 10));
  return meets(distance(probedPricesOf(problem, fields), probedPricesOf(problem, compact)), allowed) ? compact : fields;
}

/** Counts are those of the finest run, and timings are summed over all. */
function detailsOf(levels: readonly Level[]): Solution["details"] {
  const totalOf = (name: string): number => levels.reduce((sum, { details }) => sum + details[name], 0);
  const finest = Object.entries(levels[levels.length - 1].details);
  return Object.fromEntries(finest.map(([name, value]) => [name, name.endsWith("Seconds") ? totalOf(name) : value]));
}

function solutionOf({ problem, runner }: Job, { levels, ratios, errors, stop }: Outcome): Solution {
  const used = levels.slice(-ratios.length - 1);
  const last = used[used.length - 1];
  const fields = compactFields(problem, last.box, extrapolated(used, ratios));
  const aim = errors
    ? "The tolerance was not reached"
    : "The run on the grid that solver.bits fixes is not to be trusted";
  return {
    fields,
    errorEstimate: errors ? errors.spots * probedPricesOf(problem, fields).scale : null,
    regionError: errors && problem.region ? Math.max(errors.spots, errors.region) : null,
    converged: !stop,
    maxRank: last.maxRank,
    warnings: [...(last.warnings ?? []), ...(stop ? [`${aim}: ${MENDS[stop]}`] : [])],
    details: detailsOf(levels),
    rerun: (market) =>
      extrapolated(
        used.map((rung) => runner.repeat(rung, market)),
        ratios,
      ),
  };
}

import type { Market } from "../../market/market";
import { constantVols } from "../../market/volatility/volatility";
import type { Field } from "../../field/field";
import type { Engine, Problem, Solution } from "../engine";
import { continuationAt, pricesAt } from "../prices";
import { worstShare } from "./error/assess";
import { compressed, fieldsOf, todaysAxes, type Extrapolation } from "./step/fields";
import { OutOfTime, startLadder, type Ladder } from "./error/levels";
import { resolutionAt } from "./grid/resolution";
import { refinePrice } from "./error/at-spots";
import { COMPRESSION_SHARE, refineRegion } from "./error/over-region";
import { runBackward } from "./step/run";
import { corridorLimit } from "./barriers/corridor";
import type { Refinement, Verdict } from "./error/verdict";

/** One core holds a whole axis, so the grid's size is paid for in full. */
const MOST_BITS = 12;

/**
 * The heat equation on the covariance's principal axes: exact steps between dates, and a weighted cross at each event.
 * The method is in docs/methods/principal-axes.md; `pnpm bench:accuracy` checks its estimate against the references.
 */
export const principalAxes: Engine = {
  name: "principal-axes",
  lacks(problem) {
    const { market, settings } = problem;
    if (!constantVols(market)) return "local volatility";
    if ((settings.bits ?? 0) > MOST_BITS) return `more than ${MOST_BITS} bits`;
    const other = (["boundary", "scheme", "domain"] as const).find((setting) => settings[setting] !== undefined);
    return other ? `solver.${other}` : corridorLimit(problem);
  },
  solve,
};

type Stop = "converged" | "budget" | "rank" | "grid";

function solve(problem: Problem): Solution {
  const { settings, region } = problem;
  const ladder = startLadder(problem);
  const { verdict, stop } = bestOf(region ? refineRegion(ladder) : refinePrice(ladder));
  const { extrapolation, scales } = verdict.assessment;
  const { run } = extrapolation[extrapolation.length - 1];
  const { fields, errors } = region
    ? compact(ladder, verdict)
    : { fields: fieldsOf(extrapolation, true), errors: verdict.errors };
  const share = worstShare(errors, scales);
  return {
    fields,
    // One probe's estimate can be small by luck; the worst of them all cannot.
    errorEstimate: settings.bits ? null : share * scales[0],
    regionError: settings.bits || !region ? null : share,
    converged: stop === "converged",
    maxRank: run.maxRank,
    warnings: [...(stop === "converged" ? [] : [advice(problem, stop, share)]), ...coarseGridWarning(problem, verdict)],
    details: {
      dates: run.dates,
      largestAxis: Math.max(...run.plan.axes.map(({ size }) => size)),
      auditPaths: run.plan.paths,
    },
    rerun: (market) => fieldsOf(rerun(problem, extrapolation, market), !region, todaysAxes(run)),
  };
}

function bestOf(refinement: Refinement): { verdict: Verdict; stop: Stop } {
  const shareOf = ({ errors, assessment }: Verdict): number =>
    assessment.trusted ? worstShare(errors, assessment.scales) : Infinity;
  let best: Verdict | undefined;
  try {
    for (;;) {
      const step = refinement.next();
      if (step.done && best) return { verdict: best, stop: step.value };
      if (step.done) throw new Error("The refinement ended with no result.");
      if (step.value.converged) return { verdict: step.value, stop: "converged" };
      if (!best || shareOf(step.value) <= shareOf(best) || refutes(step.value, best)) best = step.value;
    }
  } catch (error) {
    if (error instanceof OutOfTime && best) return { verdict: best, stop: "budget" };
    throw error;
  }
}

/** Two prices that lie farther apart than both estimates cannot both be right, and the later has seen more. */
function refutes(later: Verdict, earlier: Verdict): boolean {
  return Math.abs(later.assessment.prices[0] - earlier.assessment.prices[0]) > later.errors[0] + earlier.errors[0];
}

/** The smallest fields that change no probe by more than a sliver of the tolerance, and the errors with that change. */
function compact(
  { problem, probes }: Ladder,
  { assessment, errors }: Verdict,
): { fields: Field[]; errors: Float64Array } {
  const { contract, settings } = problem;
  const whole = fieldsOf(assessment.extrapolation, false);
  const exact = pricesAt(contract, probes, continuationAt(whole, probes));
  for (let tolerance = settings.tolerance / 300; tolerance > 1e-13; tolerance /= 10) {
    const fields = whole.map((field) => compressed(field, assessment.extrapolation[0].run, tolerance));
    const changes = pricesAt(contract, probes, continuationAt(fields, probes)).map((price, probe) =>
      Math.abs(price - exact[probe]),
    );
    if (worstShare(changes, assessment.scales) <= COMPRESSION_SHARE * settings.tolerance) {
      return { fields, errors: errors.map((error, probe) => error + changes[probe]) };
    }
  }
  return { fields: whole, errors };
}

function rerun(problem: Problem, extrapolation: Extrapolation, market: Market): Extrapolation {
  const geometry = extrapolation[0].run.plan.geometry.under(market);
  return extrapolation.map(({ run, weight }) => ({
    weight,
    run: runBackward({ ...problem, market }, { ...run.plan, geometry, frozen: run.pivots }, () => {}),
  }));
}

function advice({ settings, region }: Problem, stop: Stop, share: number): string {
  const reached = `The estimated error${region ? " over the region" : ""} is ${share.toExponential(1)} of the price, against a tolerance of ${settings.tolerance.toExponential(1)}`;
  const easier = `raise solver.tolerance${region ? " or narrow solver.region" : ""}.`;
  if (stop === "budget")
    return `${reached}, and the budget ran out before it was confirmed. Raise solver.budget, or ${easier}`;
  if (stop === "rank" && settings.maxRank)
    return `${reached}, and the ranks are at their cap. Raise solver.maxRank, or ${easier}`;
  if (stop === "grid" && settings.timeSteps)
    return `${reached}, with the exercise dates fixed. Raise solver.timeSteps, or ${easier}`;
  return `${reached}, and a ${stop === "rank" ? "higher rank" : "finer grid"} would not fit in memory. To converge, ${easier}`;
}

function coarseGridWarning(problem: Problem, { assessment }: Verdict): string[] {
  const { bits, ...settings } = problem.settings;
  if (!bits) return [];
  const { axes } = resolutionAt(
    { ...problem, settings },
    assessment.extrapolation[0].run.plan.geometry,
    0,
    assessment.scales[0],
  );
  const needed = Math.ceil(Math.log2(Math.max(...axes.map(({ size }) => size))));
  return bits >= needed
    ? []
    : [
        `solver.bits is ${bits}, and this contract needs about ${needed}: the price may be far off. Leave bits out to get an error estimate.`,
      ];
}

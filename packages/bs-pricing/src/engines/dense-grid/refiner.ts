import { onePoint } from "../../contract/points";
import { unflooredValueToday } from "../../contract/today";
import { continuationAt } from "../../field/evaluate";
import type { GreekErrors, Problem } from "../engine";
import { remainingError } from "../refinement/convergence";
import { deadlineAfter } from "../refinement/deadline";
import { allowedGreekErrors, greekDistance, greekExcess, type SpotGreeks, spotGreeksOf } from "../refinement/greeks";
import { probePoints, toleranceScales, worstShare } from "../refinement/probes";
import type { Estimate, Refiner } from "../refinement/refine";
import { coarsestLayout, finerLayout, type Layout, workOf } from "./layout";
import { type Run, runBackward } from "./run";
import { ERROR_RATIO, GREEK_WORK, MOST_NODES, REGION_PROBES, TRUSTED_LEVELS } from "./tuning";

interface Level extends Run {
  /** At each probe, the spots first. */
  readonly prices: Float64Array;
  readonly greeks: SpotGreeks;
}

export interface GridEstimate extends Estimate {
  /** The last few, the finest first. */
  readonly levels: readonly Level[];
  /** What the tolerance is relative to, at the spots. */
  readonly scale: number;
  readonly greekErrors?: GreekErrors;
}

/** Halves the steps in spot and time, and takes the error from the last two changes. */
export function refinerOf(problem: Problem): Refiner<GridEstimate> {
  const { model, region, settings, onProgress } = problem;
  const deadline = deadlineAfter(settings.budget);
  const probes = region ? probePoints(region, model.spots, REGION_PROBES, settings.seed) : onePoint(model.spots);

  function levelOn(layout: Layout, check: () => void): Level {
    const run = runBackward(problem, layout, (fraction) => {
      check();
      onProgress?.({ stage: `${layout.axis.size} nodes`, fraction });
    });
    const prices = unflooredValueToday(problem, probes, continuationAt(run.fields, probes));
    return { ...run, prices, greeks: spotGreeksOf(problem, run.fields, settings.tolerance) };
  }

  return {
    first: estimateOf(problem, [levelOn(coarsestLayout(problem), deadline.checkGrace)]),
    improve({ levels }) {
      if (!levels[0].sound) return "unsound";
      const layout = finerLayout(levels[0].layout);
      if (layout.axis.size > MOST_NODES) return "grid";
      return estimateOf(problem, [levelOn(layout, deadline.check), ...levels.slice(0, TRUSTED_LEVELS - 1)]);
    },
    supersedes: () => true,
  };
}

function estimateOf(problem: Problem, levels: readonly Level[]): GridEstimate {
  const [{ layout, prices, greeks, sound }, ...earlier] = levels;
  const scales = toleranceScales(prices, problem.contract);
  const resolved = levels.filter((level) => level.layout.axis.step <= layout.resolvingStep).length;
  if (resolved < TRUSTED_LEVELS || !sound) return { levels, scale: scales[0], error: 1, trusted: false };
  const errorBy = (distance: (finer: Level, coarser: Level) => number): number => {
    const changes = earlier.map((level, back) => distance(levels[back], level));
    // The last change may be small by chance, since the exercise boundary falls anywhere between two nodes.
    return Math.max(remainingError(changes, changes, ERROR_RATIO), changes[1] / ERROR_RATIO);
  };
  const greekErrors = {
    delta: errorBy((a, b) => greekDistance(a.greeks, b.greeks).delta),
    gamma: errorBy((a, b) => greekDistance(a.greeks, b.greeks).gamma),
  };
  const excess = greekExcess(greekErrors, allowedGreekErrors(problem, greeks, problem.settings.tolerance));
  return {
    levels,
    scale: scales[0],
    error: errorBy((a, b) =>
      worstShare(
        a.prices.map((price, probe) => price - b.prices[probe]),
        scales,
      ),
    ),
    trusted: true,
    greekErrors,
    wantsMargin: !problem.priceOnly && excess > 1 && workOf(finerLayout(layout)) <= GREEK_WORK,
  };
}

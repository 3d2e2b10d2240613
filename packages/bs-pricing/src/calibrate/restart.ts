// A fit may stop where prices are flat, or in a local minimum. These are the searches for a better start.
import { inTime } from "../engines/refinement/deadline";
import { bracketOf } from "./attainable";
import { type Fit, fitFrom, isFlat, isMatched, misfitOf, rootMeanSquare, targetOf } from "./fit";
import type { Job, Values } from "./pricer";
import { type CheckedQuote, groupsOf } from "./quotes";
import { axisOf, between, diagonalOf, sampleAt } from "./survey";

/** Solves at each point of the search. A few contracts show the way as well as hundreds. */
const SEARCHED_GROUPS = 6;
/** Local minima that are followed up on each line. */
const MINIMA = 3;
/** Each restart may free one more parameter. */
const RESTARTS = 4;
/** Cuts of one step of the survey, of which every other is a halving. */
const CUTS = 24;
/** A misfit must fall to this share to count as another minimum, and not as noise. */
const BETTER = 0.9;
/** A start with this share of the misfit is clear of what held the fit, which never goes uphill. */
const FAR_BETTER = 0.1;

/** The best fit that a search of the parameters' range leads to. `searched` is false if time cut that short. */
export function bestFit(quotes: readonly CheckedQuote[], first: Fit, job: Job): { fit: Fit; searched: boolean } {
  let fit = first;
  const searched = inTime(() => {
    for (let restart = 0; restart < RESTARTS && !isMatched(fit, quotes); restart++) {
      const better = betterFit(quotes, fit, job);
      if (!better) break;
      fit = better;
    }
    return true;
  });
  return { fit, searched: searched ?? false };
}

function betterFit(quotes: readonly CheckedQuote[], fit: Fit, job: Job): Fit | undefined {
  const { rough, final } = job.tolerances;
  const prices = quotes.map(({ price }) => price);
  const isBetter = ({ priced }: Fit): boolean => misfitOf(priced, prices) < BETTER * misfitOf(fit.priced, prices);
  const gaps = fit.priced.map(({ price }, at) => Math.abs(price - prices[at]));
  const worst = gaps.indexOf(Math.max(...gaps));
  const groups = groupsOf(quotes);
  const stride = Math.ceil(groups.length / SEARCHED_GROUPS);
  const few = groups.flatMap(({ members }, at) => (at % stride === 0 || members.includes(worst) ? members : []));
  const misfit = rootMeanSquare(few.map((at) => gaps[at]));
  const searched = few.map((at) => quotes[at]);

  for (const line of linesThrough(fit, bracketOf(quotes[worst], job), job)) {
    for (const start of minimaAlong(line, searched, FAR_BETTER * misfit, job)) {
      let { values } = start;
      if (start.misfit >= BETTER * misfit) {
        // With several parameters, a line may pass through a better basin and yet stay above the fit.
        if (values.length === 1) continue;
        const trial = fitFrom(values, targetOf(quotes, rough, job));
        job.deadline.check();
        if (!isBetter(trial)) continue;
        values = trial.values;
      }
      const next = fitFrom(values, targetOf(quotes, final, job));
      job.deadline.check();
      if (isBetter(next)) return next;
    }
  }
  return undefined;
}

function linesThrough(fit: Fit, bracket: readonly Values[] | undefined, job: Job): (readonly Values[])[] {
  const { values } = fit;
  if (values.length === 1) return [axisOf(values, 0, job, bracket?.flat())];
  const axes = values.flatMap((_, k) => (isFlat(fit, k, job.unknowns) ? [axisOf(values, k, job)] : []));
  return [...axes, diagonalOf(job), ...(bracket ? [bracket] : [])];
}

interface Probe {
  readonly values: Values;
  readonly residuals: readonly number[];
  readonly misfit: number;
}

/** The least misfit between two points, and the share of the way at which it lies, if the prices were linear there. */
function leastBetween([from, to]: readonly Probe[]): { share: number; misfit: number } {
  const changes = to.residuals.map((residual, at) => residual - from.residuals[at]);
  const along = (vector: readonly number[]): number =>
    changes.reduce((sum, change, at) => sum + change * vector[at], 0);
  const share = Math.min(Math.max(-along(from.residuals) / along(changes) || 0, 0), 1);
  return { share, misfit: rootMeanSquare(changes.map((change, at) => from.residuals[at] + share * change)) };
}

/** Points near the lowest minima of the misfit along a line. Each is sought no further than a misfit of `enough`. */
function* minimaAlong(
  line: readonly Values[],
  quotes: readonly CheckedQuote[],
  enough: number,
  job: Job,
): Generator<Probe> {
  const pointAt = (values: Values): Probe => {
    const samples = sampleAt(quotes, values, job);
    const residuals = samples.map(({ price }, at) => price - quotes[at].price);
    return { values, residuals, misfit: rootMeanSquare(residuals) };
  };
  const points = line.map(pointAt);
  const steps = points.slice(1).map((to, at) => [points[at], to]);
  const least = steps.map((ends) => leastBetween(ends).misfit);
  const minima = [...least.keys()]
    .filter((at) => least[at] <= (least[at - 1] ?? Infinity) && least[at] < (least[at + 1] ?? Infinity))
    .sort((a, b) => least[a] - least[b]);

  for (const at of minima.slice(0, MINIMA)) {
    let ends = steps[at];
    const best = (): Probe => (ends[0].misfit < ends[1].misfit ? ends[0] : ends[1]);
    for (let cut = 0; cut < CUTS; cut++) {
      const { share, misfit } = leastBetween(ends);
      if (best().misfit <= Math.max(enough, misfit / BETTER)) break;
      // Interpolation alone would creep along a plateau.
      const middle = pointAt(between(ends[0].values, ends[1].values, cut % 2 === 0 ? share : 0.5));
      const [left, right] = [ends.with(1, middle), ends.with(0, middle)];
      ends = leastBetween(left).misfit < leastBetween(right).misfit ? left : right;
    }
    yield best();
  }
}

// Prices away from the fit, which show what a local method cannot.
import { deadlineAfter } from "../engines/refinement/deadline";
import { type Job, pricerOf, type Sample, type Values } from "./pricer";
import type { CheckedQuote } from "./quotes";

/** A quote within this share of the allowed error of a price is that price, rounded. */
const ROUNDING = 0.01;
/** A search may take this share of the time that is left, so that a result can still be priced after it. */
const SEARCH_SHARE = 0.7;

export function forSearch(job: Job, share = SEARCH_SHARE): Job {
  return { ...job, deadline: deadlineAfter(share * job.deadline.left()) };
}

export function samplesOf(quote: CheckedQuote, { samples }: Job): readonly Sample[] {
  return samples.get(quote) ?? [];
}

/** How far the true price may be from the sample's. A rough solve is not trusted to estimate its own error. */
export function marginOf({ error, allowed, tolerance }: Sample, { tolerances }: Job): number {
  const isRough = error > 0 && tolerance > tolerances.final;
  return isRough ? Math.max(error, allowed) : error + (ROUNDING * allowed * tolerances.final) / tolerance;
}

/** 1 if the sample is surely above the quote, −1 if surely below, and else 0. */
export function sideOf(sample: Sample, { price }: CheckedQuote, job: Job): number {
  const gap = sample.price - price;
  return Math.abs(gap) > marginOf(sample, job) ? Math.sign(gap) : 0;
}

/**
 * Each quote's price at some values. It is solved roughly, and again to `finest` if that leaves in doubt on which side
 * of the quote it lies. Nothing is solved twice.
 *
 * @throws OutOfTime
 */
export function sampleAt(
  quotes: readonly CheckedQuote[],
  values: Values,
  job: Job,
  finest = job.tolerances.final,
): Sample[] {
  const sharpest = (quote: CheckedQuote): Sample[] =>
    samplesOf(quote, job)
      .filter((sample) => sample.values.every((value, k) => value === values[k]))
      .sort((a, b) => a.tolerance - b.tolerance);
  for (const tolerance of [job.tolerances.rough, finest]) {
    const doubted = quotes.filter((quote) => {
      const known = sharpest(quote).at(0);
      return !known || (known.tolerance > tolerance && known.converged && sideOf(known, quote, job) === 0);
    });
    if (doubted.length === 0) continue;
    job.deadline.check();
    pricerOf(doubted, tolerance, job)(values);
  }
  return quotes.map((quote) => sharpest(quote)[0]);
}

export function between(from: Values, to: Values, share = 0.5): Values {
  return from.map((value, k) => value + share * (to[k] - value));
}

/** The survey's levels, for all the parameters together. */
export function diagonalOf({ unknowns }: Job): Values[] {
  return unknowns.survey.map((level) => unknowns.start.map(() => level));
}

/** The survey's levels for one parameter, with the others as in `values`. It passes through those, and any `more`. */
export function axisOf(values: Values, along: number, { unknowns }: Job, more: readonly number[] = []): Values[] {
  const levels = new Set([...unknowns.survey, values[along], ...more]);
  return [...levels].sort((a, b) => a - b).map((level) => values.with(along, level));
}

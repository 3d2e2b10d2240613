import { inTime } from "../engines/refinement/deadline";
import { fitFrom, targetOf } from "./fit";
import type { Job, Sample, Values } from "./pricer";
import type { CheckedQuote } from "./quotes";
import { between, diagonalOf, marginOf, sampleAt, samplesOf, sideOf } from "./survey";

/**
 * Prices are continuous in the parameters, so a quote is attainable if it is `bracketed` by two of them. One that
 * equals the least or the greatest of all prices, within its error, is `extreme`, and attainable too.
 */
export type Attainability = "bracketed" | "extreme" | "unattainable" | "unexamined";

/** Halvings of the survey's step about a peak. Five leave a thousandth of the height that the survey may miss. */
const PEAK_HALVINGS = 5;

/** A search that is to pass a quote aims this many allowed errors beyond it. */
const OVERSHOOT = 3;

/** Searches the whole range of the parameters, outwards from `near`, for prices on both sides of each quote. */
export function attainabilityOf(quotes: readonly CheckedQuote[], near: Values, job: Job): Attainability[] {
  const open = (): CheckedQuote[] => quotes.filter((quote) => !bracketOf(quote, job));
  const diagonal = diagonalOf(job);
  const mean = near.reduce((sum, value) => sum + value) / near.length;
  const middle = job.unknowns.survey.filter((level) => level < mean).length - 0.5;
  const outwards = [...diagonal.keys()].sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));

  const verdicts = new Map<CheckedQuote, Attainability>();
  inTime(() => {
    for (const finest of [job.tolerances.rough, job.tolerances.final]) {
      for (const at of outwards) sampleAt(open(), diagonal[at], job, finest);
    }
    for (const quote of open()) {
      searchPeaks(quote, diagonal, job);
      if (near.length > 1) searchOffDiagonal(quote, near, job);
      verdicts.set(quote, isExtreme(quote, job) ? "extreme" : "unattainable");
    }
  });
  return quotes.map((quote) => (bracketOf(quote, job) ? "bracketed" : (verdicts.get(quote) ?? "unexamined")));
}

function nearestFirst(samples: readonly Sample[], { price }: CheckedQuote): Sample[] {
  return samples.toSorted((a, b) => Math.abs(a.price - price) - Math.abs(b.price - price));
}

/** The values whose prices are the nearest below the quote and above it, if both have been seen. */
export function bracketOf(quote: CheckedQuote, job: Job): [Values, Values] | undefined {
  const samples = nearestFirst(samplesOf(quote, job), quote);
  const [below, above] = [-1, 1].map((side) => samples.find((sample) => sideOf(sample, quote, job) === side));
  return below && above && [below.values, above.values];
}

/** Of the prices seen so far, the one that is surely the nearest to the quote. */
export function nearestTo(quote: CheckedQuote, job: Job): Sample {
  const furthest = (sample: Sample): number => Math.abs(sample.price - quote.price) + sample.error;
  return samplesOf(quote, job).reduce((best, next) => (furthest(next) < furthest(best) ? next : best));
}

/** A barrier option or a note may have its greatest or least price between two levels of the survey. */
function searchPeaks(quote: CheckedQuote, line: readonly Values[], job: Job): void {
  const sample = (values: Values): Sample => sampleAt([quote], values, job)[0];
  const gapAt = (values: Values): number => Math.abs(sample(values).price - quote.price);
  for (let at = 1; at < line.length - 1 && !bracketOf(quote, job); at++) {
    let around = line.slice(at - 1, at + 2);
    for (let halving = 0; halving < PEAK_HALVINGS && !bracketOf(quote, job); halving++) {
      const [before, gap, after] = around.map(gapAt);
      const drop = Math.max(before, after) - gap;
      // A peak is little higher above its best sample than that is above its neighbours.
      const mayReach = gap <= Math.min(before, after) && gap <= 2 * drop && drop > sample(around[1]).error;
      if (!mayReach) break;
      const [left, top, right] = around;
      const finer = [left, between(left, top), top, between(top, right), right];
      const best = [1, 3].reduce((best, next) => (gapAt(finer[next]) < gapAt(finer[best]) ? next : best), 2);
      around = finer.slice(best - 1, best + 2);
    }
  }
}

/** The survey moves all the parameters together, and a quote may need them to part. */
function searchOffDiagonal(quote: CheckedQuote, near: Values, job: Job): void {
  const nearest = nearestTo(quote, job);
  const price = quote.price + OVERSHOOT * nearest.allowed * Math.sign(quote.price - nearest.price);
  const starts = [nearest.values, near].filter((start) => start.some((value) => value > job.unknowns.lowest));
  for (const start of starts) {
    if (bracketOf(quote, job)) return;
    job.deadline.check();
    const { values } = fitFrom(start, { ...targetOf([quote], job.tolerances.rough, job), prices: [price] });
    sampleAt([quote], values, job);
  }
  job.deadline.check();
}

function isExtreme(quote: CheckedQuote, job: Job): boolean {
  const samples = samplesOf(quote, job);
  const exact = samples.filter(({ error }) => error === 0);
  const isQuote = (sample: Sample): boolean => sample.converged && sideOf(sample, quote, job) === 0;
  if (exact.some(isQuote)) return true;
  // Low vols give the exact price at zero vol but for their errors, and that price is not the quote.
  const isOwn = (sample: Sample): boolean =>
    exact.every(({ price }) => Math.abs(price - sample.price) > marginOf(sample, job));
  return samples
    .filter((sample) => sample.tolerance <= job.tolerances.final && isQuote(sample) && isOwn(sample))
    .some(({ values }) => sideOf(sampleAt([quote], values, job, job.tolerances.sharp)[0], quote, job) === 0);
}

import { estimate, type Estimate } from "./estimate";
import type { Note } from "./note";
import { simulate } from "./simulate";

export interface LongRunOptions {
  /** The uncertainty wanted, relative to the price. */
  readonly tolerance: number;
  /** No batch starts after this much CPU time. */
  readonly seconds: number;
}

/** A price whose uncertainty is three standard errors, plus a bound on the bias of the time steps. */
export interface LongRun {
  readonly price: number;
  readonly uncertainty: number;
}

/** One term of a two-level estimate (Giles 2008), as functions of the prices at its levels. */
interface Term {
  readonly levels: readonly number[];
  readonly paths: number;
  readonly value: (prices: readonly number[]) => number;
  readonly bias: (prices: readonly number[]) => number;
}

/** Most of the paths take steps of up to six weeks. */
const COARSE: Term = { levels: [1], paths: 2 ** 16, value: ([price]) => price, bias: () => 0 };

/** Steps a quarter as long. The bound takes the scheme to be of order one, though it is of order two. */
const CORRECTION: Term = {
  levels: [1, 3],
  paths: 2 ** 13,
  value: ([coarse, fine]) => fine - coarse,
  bias: ([coarse, fine]) => (fine - coarse) / 3,
};

/** A continuous knock-in has an error of order one, so it is extrapolated. The bound is the extrapolation's change. */
const CONTINUOUS_CORRECTION: Term = {
  levels: [1, 2, 3, 4],
  paths: 2 ** 13,
  value: ([coarse, , fine, finest]) => 2 * finest - fine - coarse,
  bias: ([, medium, fine, finest]) => 2 * finest - fine - (2 * fine - medium),
};

/** Scrambles in the first batch, which are enough to trust a standard error, and in each later one. */
const [FIRST_BATCH, LATER_BATCH] = [16, 8];

interface Sample {
  readonly term: Term;
  readonly prices: (readonly number[])[];
  seconds: number;
}

/** Adds batches of scrambles to the term where they buy the most, until the tolerance or the time is reached. */
export function longRun(note: Note, { tolerance, seconds }: LongRunOptions): LongRun {
  const terms = [COARSE, note.contract.knockInTimes === "continuous" ? CONTINUOUS_CORRECTION : CORRECTION];
  const samples = terms.map((term): Sample => ({ term, prices: [], seconds: 0 }));
  let seed = 0;
  const extend = (sample: Sample, scrambles: number): void => {
    const starts = sample.term.levels.map((level) => ({ spots: note.market.spots, level }));
    const run = simulate(note, { starts, paths: sample.term.paths, scrambles, seed: ++seed });
    sample.prices.push(...run.prices);
    sample.seconds += run.setupSeconds + run.pathSeconds;
  };
  for (const sample of samples) extend(sample, FIRST_BATCH);
  const [coarse, correction] = samples;
  for (;;) {
    const price = valueOf(coarse).mean + valueOf(correction).mean;
    const noise = Math.hypot(valueOf(coarse).uncertainty, valueOf(correction).uncertainty);
    const uncertainty = noise + Math.abs(estimate(correction, correction.term.bias).mean);
    if (uncertainty <= tolerance * price || coarse.seconds + correction.seconds > seconds)
      return { price, uncertainty };
    extend(gainPerSecond(coarse) > gainPerSecond(correction) ? coarse : correction, LATER_BATCH);
  }
}

function valueOf(sample: Sample): Estimate {
  return estimate(sample, sample.term.value);
}

function gainPerSecond(sample: Sample): number {
  return valueOf(sample).uncertainty ** 2 / sample.seconds;
}

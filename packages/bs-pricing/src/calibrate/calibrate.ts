import { deadlineAfter } from "../engines/refinement/deadline";
import { brief, listed } from "../input/phrases";
import { read } from "../input/read";
import { keyword } from "../input/readers";
import { modelOf } from "../model/black-scholes";
import type { Spec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { nearestPricesOf } from "./attainable";
import { type Fit, fitFrom, misfitOf, type Target } from "./fit";
import { type Job, pricerOf } from "./pricer";
import { type CheckedQuote, checkQuotes, type Quote } from "./quotes";
import { uncertaintiesOf } from "./uncertainty";
import { correlationUnknown, volUnknowns } from "./unknowns";

export interface CalibrateOptions extends SolveOptions {
  /** One correlation for every pair, or each asset's vol (a parallel shift, unless it is flat). The spec's values are the starting point. */
  readonly fit: "correlation" | "vols";
}

export interface FittedParameter {
  readonly name: string;
  readonly value: number;
  /** One standard error, plus what the solver's errors could add. `null` if the quotes say nothing of it. */
  readonly uncertainty: number | null;
  /** Whether the uncertainty is under 0.1 for a correlation, or for a vol under a fifth of it or one point. */
  readonly determined: boolean;
}

export interface FittedQuote {
  readonly label: string;
  readonly price: number;
  /** The price at the fitted values. */
  readonly model: number;
  /** `model − price`. */
  readonly residual: number;
  /** False if no values of the parameters give this price. The fit leaves such quotes out, unless all are such. */
  readonly attainable: boolean;
}

export interface Calibration {
  readonly fit: CalibrateOptions["fit"];
  readonly parameters: readonly FittedParameter[];
  readonly quotes: readonly FittedQuote[];
  /** Over the quotes in the fit. */
  readonly rmsResidual: number;
  /** Whether the optimizer reached a minimum, its last solves held the tolerance, and some quote is attainable. */
  readonly converged: boolean;
  readonly solves: number;
  /** Wall time of the whole call. */
  readonly seconds: number;
  readonly warnings: readonly string[];
}

/** The tolerance of the solves that only find the way. */
const ROUGH = 1e-2;

/**
 * Fits one implied correlation, or the vols, to quoted prices by least squares. Quotes that differ only in their spots
 * share one surface. `solver.tolerance` holds for each model price, and `solver.budget` for the whole call.
 *
 * @throws InputError if the spec or a quote is at fault, or the market has no such parameter.
 * @example
 * const { parameters } = calibrate(spec, [{ price: 1.65 }, { price: 0.65, strike: 32, maturity: 0.5 }], { fit: "correlation" });
 */
export function calibrate(spec: Spec, quotes: readonly Quote[], options: CalibrateOptions): Calibration {
  const started = performance.now();
  const kind = read(keyword(["correlation", "vols"]), options?.fit, "fit");
  const { spec: valid, warnings } = validateSpec(spec, options);
  const model = modelOf(valid.market);
  const unknowns = kind === "correlation" ? correlationUnknown(model) : volUnknowns(model, valid.market.names);
  const all = checkQuotes(quotes, valid);
  const { tolerance, budget } = valid.solver;
  const job = {
    market: valid.market,
    unknowns,
    deadline: deadlineAfter(budget, started),
    tally: { solves: 0 },
    onProgress: options.onProgress,
  };
  const rough = Math.max(tolerance, ROUGH);

  const first = roughFit(targetOf(all, rough, job), job);
  const nearestPrices = nearestPricesOf(all, first, rough, job);
  const attainable = all.filter((_, at) => nearestPrices[at] === undefined);
  const used = attainable.length > 0 ? attainable : all;
  const start = used.length < all.length ? roughFit(targetOf(used, rough, job), job) : first;
  const target = targetOf(used, tolerance, job);
  const fit = fitFrom(start.values, target);

  const left = all.filter((quote) => !used.includes(quote));
  const priced = [...fit.priced, ...pricerOf(left, tolerance, job)(fit.values)];
  const models = new Map([...used, ...left].map((quote, at) => [quote, priced[at].price]));
  const parameters = uncertaintiesOf(fit, target).map((uncertainty, k) => ({
    name: unknowns.names[k],
    value: fit.values[k] - unknowns.origins[k],
    uncertainty,
    determined: uncertainty !== null && uncertainty <= unknowns.vagueAt(fit.values[k]),
  }));
  return {
    fit: kind,
    parameters,
    quotes: all.map((quote, at) => {
      const [{ label, price }, model] = [quote, models.get(quote) ?? NaN];
      return { label, price, model, residual: model - price, attainable: nearestPrices[at] === undefined };
    }),
    rmsResidual: misfitOf(fit.priced, target.prices),
    converged: fit.stop === "converged" && fit.priced.every((one) => one.converged) && attainable.length > 0,
    solves: job.tally.solves,
    seconds: job.deadline.elapsed(),
    warnings: [
      ...warnings,
      ...quoteWarnings(all, nearestPrices, kind, left.length > 0),
      ...parameterWarnings(parameters, fit, job),
      ...(fit.stop === "converged" ? [] : [STOPS[fit.stop]]),
      ...solverWarnings(fit, used),
    ],
  };
}

function targetOf(quotes: readonly CheckedQuote[], tolerance: number, job: Job): Target {
  return { prices: quotes.map(({ price }) => price), pricer: pricerOf(quotes, tolerance, job), unknowns: job.unknowns };
}

/** A fit from the spec's values. If prices are flat there, as they are far out of the money, it looks further afield. */
function roughFit(target: Target, { unknowns, deadline }: Job): Fit {
  const { prices, pricer } = target;
  const fit = fitFrom(unknowns.start, target);
  const isStuck = fit.priced.some(({ price, allowed, slopes }, quote) => {
    const gap = Math.abs(price - prices[quote]) - allowed;
    return slopes().every((slope, k) => Math.abs(slope) * unknowns.scaleAt(fit.values[k]) < 0.01 * gap);
  });
  let [best, least] = [fit.values, misfitOf(fit.priced, prices)];
  for (const values of isStuck ? unknowns.survey.slice(0, 5) : []) {
    const misfit = deadline.isOver() ? Infinity : misfitOf(pricer(values), prices);
    if (misfit < 0.99 * least) [best, least] = [values, misfit];
  }
  return best === fit.values ? fit : fitFrom(best, target);
}

const STOPS = {
  budget: "The budget ran out before the fit converged. Raise solver.budget, or start from these values.",
  rounds: "The fit did not converge. Start from other values, or lower solver.tolerance.",
};

function quoteWarnings(
  quotes: readonly CheckedQuote[],
  nearestPrices: readonly (number | undefined)[],
  kind: Calibration["fit"],
  leftOut: boolean,
): string[] {
  return nearestPrices.flatMap((nearest, at) => {
    if (nearest === undefined) return [];
    const { label, price } = quotes[at];
    const fact = `no ${kind === "vols" ? "vols give" : "correlation gives"} a price ${nearest < price ? "above" : "below"} about ${brief(nearest, 3)}`;
    return `The price ${price} (${label}) is unattainable: ${fact}.${leftOut ? " The fit leaves it out." : ""} Check it, and the rest of the market.`;
  });
}

function parameterWarnings(parameters: readonly FittedParameter[], { values }: Fit, { unknowns }: Job): string[] {
  const vague = parameters.filter(({ determined }) => !determined).map(({ name }) => name);
  const mend = "Add quotes at other spots, strikes or maturities, or lower solver.tolerance.";
  return [
    ...(vague.length > 0 ? [`The quotes do not determine ${listed(vague, "or")}. ${mend}`] : []),
    ...parameters
      .filter((_, k) => values[k] <= unknowns.lowest || values[k] >= unknowns.highest)
      .map(({ name, value }) => `The fit of ${name} is at the end of its range, ${brief(value)}. Check the quotes.`),
  ];
}

/** Each distinct warning of the last solves, under the first quote that it bears on. */
function solverWarnings({ priced }: Fit, quotes: readonly CheckedQuote[]): string[] {
  const labels = new Map<string, string>();
  priced.forEach(({ warnings }, at) =>
    warnings.forEach((text) => labels.set(text, labels.get(text) ?? quotes[at].label)),
  );
  return [...labels].map(([text, label]) => `For ${label}: ${text}`);
}

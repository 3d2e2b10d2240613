import { deadlineAfter } from "../engines/refinement/deadline";
import { read } from "../input/read";
import { keyword } from "../input/readers";
import { modelOf } from "../model/black-scholes";
import { maturityOf } from "../products/registry";
import type { Spec, ValidSpec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { isOnPlateau, otherRootsOf } from "./ambiguity";
import { attainabilityOf, nearestTo } from "./attainable";
import { finalFit, isVanilla, nearestFit, SHARPENING } from "./final-fit";
import { type Fit, fitFrom, misfitOf, targetOf } from "./fit";
import { type Job, pricerOf, type Values } from "./pricer";
import { type CheckedQuote, checkQuotes, type Quote } from "./quotes";
import { forSearch } from "./survey";
import { uncertaintiesOf } from "./uncertainty";
import { correlationUnknown, volUnknowns } from "./unknowns";
import { LOCAL_FIT, otherRootWarning, parameterWarnings, solverWarnings, STOPS, unattainableWarning } from "./warnings";

export interface CalibrateOptions extends SolveOptions {
  /** One correlation for every pair, or each asset's vol (a parallel shift, unless it is flat). The search starts from the spec's values. */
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
  /**
   * Whether the fit reached a minimum, its last solves held the tolerance, and some quote is attainable. A lone quote
   * must also be met.
   */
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
  const all = checkQuotes(quotes, valid);
  const job = { ...jobOf(valid, all, kind, started), onProgress: options.onProgress };
  const { unknowns, tolerances } = job;
  const roughFit = (some: readonly CheckedQuote[], from: Values): Values =>
    fitFrom(from, targetOf(some, tolerances.rough, job)).values;

  const first = roughFit(all, unknowns.start);
  const verdicts = attainabilityOf(all, first, forSearch(job));
  const attainable = all.filter((_, at) => verdicts[at] !== "unattainable");
  const used = attainable.length > 0 ? attainable : all;
  const found =
    attainable.length > 0
      ? finalFit(used, used.length < all.length ? roughFit(used, unknowns.start) : first, job)
      : nearestFit(all, roughFit(all, nearestTo(all[0], job).values), job);
  const fit: Fit = verdicts.includes("unexamined") ? { ...found, stop: "budget" } : found;

  const left = all.filter((quote) => !used.includes(quote));
  const priced = [...fit.priced, ...pricerOf(left, tolerances.final, job)(fit.values)];
  const models = new Map([...used, ...left].map((quote, at) => [quote, priced[at].price]));
  const prices = used.map(({ price }) => price);
  const isBlind = (k: number): boolean =>
    attainable.length === 0 || (!verdicts.includes("bracketed") && isOnPlateau(used, fit.values, k, job));
  const parameters = uncertaintiesOf(fit, { prices, unknowns }).map((bySlopes, k) => {
    const uncertainty = bySlopes === null || isBlind(k) ? null : bySlopes;
    const determined = uncertainty !== null && uncertainty <= unknowns.vagueAt(fit.values[k]);
    return { name: unknowns.names[k], value: fit.values[k] - unknowns.origins[k], uncertainty, determined };
  });
  const mayRepeat = used.length === 1 && parameters.length === 1 && parameters[0].determined && !isVanilla(used[0]);
  const otherRoots = mayRepeat ? otherRootsOf(used[0], fit.values, forSearch(job)) : [];
  return {
    fit: kind,
    parameters,
    quotes: all.map((quote, at) => {
      const [{ label, price }, model] = [quote, models.get(quote) ?? NaN];
      return { label, price, model, residual: model - price, attainable: verdicts[at] !== "unattainable" };
    }),
    rmsResidual: misfitOf(fit.priced, prices),
    converged: fit.stop === "converged" && fit.priced.every((one) => one.converged) && attainable.length > 0,
    solves: job.tally.solves,
    seconds: job.deadline.elapsed(),
    warnings: [
      ...warnings,
      ...(attainable.length > 0 ? left : all).map((quote) => unattainableWarning(quote, left.length > 0, job)),
      ...(attainable.length > 0 ? parameterWarnings(parameters, fit, job) : []),
      ...otherRoots.map((range) => otherRootWarning(range, job)),
      ...(fit.stop === "converged" ? [] : [STOPS[fit.stop]]),
      ...(fit.isLocal ? [LOCAL_FIT] : []),
      ...solverWarnings(fit, used),
    ],
  };
}

function jobOf(
  { market, solver: { tolerance, budget } }: ValidSpec,
  quotes: readonly CheckedQuote[],
  kind: Calibration["fit"],
  started: number,
): Job {
  const model = modelOf(market);
  const longest = Math.max(...quotes.map(({ spec }) => maturityOf(spec.contract)));
  return {
    market,
    unknowns: kind === "correlation" ? correlationUnknown(model) : volUnknowns(model, market.names, longest),
    deadline: deadlineAfter(budget, started),
    tolerances: {
      rough: Math.max(tolerance, ROUGH),
      final: tolerance,
      sharp: market.spots.length === 1 ? tolerance / SHARPENING : tolerance,
    },
    tally: { solves: 0 },
    samples: new Map(),
  };
}

import { bracketOf } from "./attainable";
import { type Fit, fitFrom, isMatched, isPlausible, targetOf } from "./fit";
import { type Job, pricerOf, type Values } from "./pricer";
import type { CheckedQuote } from "./quotes";
import { bestFit } from "./restart";
import { forSearch } from "./survey";
import { uncertaintiesOf } from "./uncertainty";

/** One asset is cheap enough to solve this much more finely than was asked, where a vol hangs on it. */
export const SHARPENING = 30;
/** The share of the time left that goes to checking a fit which looks right. */
const CHECK_SHARE = 0.3;

/** A call or a put with no barrier, whose price moves one way with a lone vol, or with the correlation. */
export function isVanilla({ spec: { contract } }: CheckedQuote): boolean {
  return "type" in contract && !contract.barriers;
}

/** The best fit to quotes that are all attainable. */
export function finalFit(quotes: readonly CheckedQuote[], start: Values, job: Job): Fit {
  const first = fitFrom(start, targetOf(quotes, job.tolerances.final, job));
  if (first.stop === "budget") return first;
  const isLikelyBest = quotes.length > 1 && first.stop === "converged" && isPlausible(first, quotes, job.unknowns);
  const isSettled = isLikelyBest && start.length === 1 && quotes.every(isVanilla);
  const { fit, searched } = isSettled
    ? { fit: first, searched: true }
    : bestFit(quotes, first, forSearch(job, isLikelyBest ? CHECK_SHARE : undefined));
  if (!searched) return isLikelyBest ? { ...fit, isLocal: true } : { ...fit, stop: "budget" };
  // A lone quote that is attainable is no matter of least squares.
  const [{ price, allowed }] = fit.priced;
  if (quotes.length === 1 && Math.abs(price - quotes[0].price) > allowed) return { ...fit, stop: "rounds" };
  return isMatched(fit, quotes) && quotes.some((quote) => bracketOf(quote, job)) ? sharpened(quotes, fit, job) : fit;
}

/** Far from the money the tolerance may hide all that a vol does to the price. */
function sharpened(quotes: readonly CheckedQuote[], fit: Fit, job: Job): Fit {
  const { unknowns, tolerances } = job;
  const target = targetOf(quotes, tolerances.sharp, forSearch(job));
  const [uncertainty] = uncertaintiesOf(fit, target);
  const isSharp = uncertainty !== null && uncertainty <= unknowns.vagueAt(fit.values[0]) / SHARPENING;
  if (isSharp || tolerances.sharp === tolerances.final) return fit;
  const sharp = fitFrom(fit.values, target);
  return sharp.stop === "converged" && sharp.priced.every(({ converged }) => converged) ? sharp : fit;
}

/** Quotes that are all unattainable, priced where they come nearest. That is not worth finding precisely. */
export function nearestFit(quotes: readonly CheckedQuote[], values: Values, job: Job): Fit {
  return { values, priced: pricerOf(quotes, job.tolerances.final, job)(values), stop: "converged" };
}

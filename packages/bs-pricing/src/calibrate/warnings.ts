import { brief, listed } from "../input/phrases";
import { nearestTo } from "./attainable";
import type { Fit } from "./fit";
import type { Job } from "./pricer";
import type { CheckedQuote } from "./quotes";

export const STOPS = {
  budget: "The budget ran out before the fit converged. Raise solver.budget, or start from these values.",
  rounds: "The fit did not converge. Start from other values, or lower solver.tolerance.",
};

export const LOCAL_FIT =
  "The fit is a minimum, but there was no time to look for a better one far from it. Raise solver.budget for that.";

export function unattainableWarning(quote: CheckedQuote, isLeftOut: boolean, job: Job): string {
  const [{ label, price }, { parameters, highest }] = [quote, job.unknowns];
  const { price: nearest } = nearestTo(quote, job);
  const subject = parameters[0].kind === "vol" ? `vol up to ${brief(100 * highest, 3)}%` : "correlation";
  // Enough digits to tell it from the quote.
  const digits = Math.min(Math.max(2 + Math.ceil(Math.log10(Math.abs(nearest / (nearest - price)))), 3), 15);
  const bound = `${nearest < price ? "above" : "below"} about ${brief(nearest, digits)}`;
  const fate = isLeftOut ? " The fit leaves it out." : "";
  return `The price ${price} (${label}) is unattainable: no ${subject} gives a price ${bound}.${fate} Check it, and the rest of the market.`;
}

export function parameterWarnings(
  parameters: readonly { readonly name: string; readonly value: number; readonly determined: boolean }[],
  { values }: Fit,
  { unknowns }: Job,
): string[] {
  const vague = parameters.filter(({ determined }) => !determined).map(({ name }) => name);
  const mend = "Add quotes at other spots, strikes or maturities, or lower solver.tolerance.";
  return [
    ...(vague.length > 0
      ? [`The quotes do not determine ${listed(vague, "or")}: other values fit as well. ${mend}`]
      : []),
    ...parameters
      .filter((_, k) => values[k] <= unknowns.lowest || values[k] >= unknowns.highest)
      .map(({ name, value }) => `The fit of ${name} is at the end of its range, ${brief(value)}. Check the quotes.`),
  ];
}

export function otherRootWarning(range: readonly number[], { unknowns: { names, origins } }: Job): string {
  const [from, to] = range.map((level) => brief(level - origins[0], 3));
  return `Another value of ${names[0]}, between ${from} and ${to}, gives this price too. Start from there to find it, or add a quote.`;
}

/** Each distinct warning of the last solves, under the first quote that it bears on. */
export function solverWarnings({ priced }: Fit, quotes: readonly CheckedQuote[]): string[] {
  const labels = new Map<string, string>();
  priced.forEach(({ warnings }, at) =>
    warnings.forEach((text) => labels.set(text, labels.get(text) ?? quotes[at].label)),
  );
  return [...labels].map(([text, label]) => `For ${label}: ${text}`);
}

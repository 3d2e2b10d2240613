import { OutOfTime } from "../engines/refinement/deadline";
import { type Fit, fitFrom } from "./fit";
import { type Job, type Priced, pricerOf } from "./pricer";
import type { CheckedQuote } from "./quotes";

/**
 * For each quote, `undefined` if some values of the parameters give its price, and else the nearest price found.
 * Prices are continuous in the parameters, so a quote is attainable once the pricer has been on both sides of it.
 * What the budget leaves unexamined counts as attainable.
 */
export function nearestPricesOf(
  quotes: readonly CheckedQuote[],
  fit: Fit,
  tolerance: number,
  job: Job,
): (number | undefined)[] {
  const nearest: (number | undefined)[] = fit.priced.map((priced, at) =>
    isWithinReach(quotes[at].price, priced, fit.values, job) ? undefined : priced.price,
  );
  const open = (): number[] => quotes.flatMap((_, at) => (nearest[at] === undefined ? [] : [at]));
  const see = (at: number, { price, allowed, error }: Priced): void => {
    const [before, gap] = [quotes[at].price - (nearest[at] ?? price), quotes[at].price - price];
    if (gap * before <= 0 || Math.abs(gap) <= Math.max(allowed, error)) nearest[at] = undefined;
    else if (Math.abs(gap) < Math.abs(before)) nearest[at] = price;
  };
  const unexamined = quotes.map(() => undefined);

  for (const values of job.unknowns.survey) {
    const doubted = open();
    if (job.deadline.isOver()) return unexamined;
    pricerOf(
      doubted.map((at) => quotes[at]),
      tolerance,
      job,
    )(values).forEach((priced, place) => see(doubted[place], priced));
  }
  // The survey moves all the parameters together, and a quote may need them to part.
  for (const at of fit.values.length > 1 ? open() : []) {
    const alone = pricerOf([quotes[at]], tolerance, job);
    const pricer = (values: readonly number[]): readonly Priced[] => {
      if (nearest[at] === undefined) throw new OutOfTime();
      const priced = alone(values);
      see(at, priced[0]);
      return priced;
    };
    fitFrom(fit.values, { prices: [quotes[at].price], pricer, unknowns: job.unknowns });
    if (job.deadline.isOver()) return unexamined;
  }
  return nearest;
}

/** Whether the price is met already, or by a step so short that the slopes can be trusted over it. */
function isWithinReach(price: number, priced: Priced, values: readonly number[], { unknowns }: Job): boolean {
  const gap = price - priced.price;
  const reach = priced.slopes().reduce((sum, slope, k) => {
    const room = slope * gap > 0 ? unknowns.highest - values[k] : values[k] - unknowns.lowest;
    return sum + 0.1 * Math.abs(slope) * Math.min(room, unknowns.scaleAt(values[k]));
  }, priced.allowed);
  return Math.abs(gap) <= reach;
}

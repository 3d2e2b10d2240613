import { brief, counted, listed } from "../../../input/phrases";
import type { Underlying } from "../../underlying";
import { arbitrageIn } from "./arbitrage";
import type { FittedSmiles } from "./quotes";
import { slicesOf } from "./slices";
import { NAMED_QUOTES, REPORTED_MISS } from "./tuning";

/** What a user should know of a fit: the quotes that allow arbitrage, the others that it misses, and any early stop. */
export function smileWarnings(
  field: string,
  smiles: FittedSmiles,
  underlying: Underlying,
  showTime: (years: number) => string,
): string[] {
  const { times, strikes, implied, fit } = smiles;
  const missOf = ({ expiry, strike }: Place): number =>
    Math.abs((fit.implied[expiry][strike] ?? NaN) - (implied[expiry][strike] ?? NaN)) || 0;
  const nameOf = ({ expiry, strike }: Place): string =>
    `strike ${brief(strikes[strike])} at ${showTime(times[expiry])}`;
  const worstOf = <Own extends Place>(places: readonly Own[], noteOf: (place: Own) => string): string => {
    const named = places.toSorted((a, b) => missOf(b) - missOf(a)).slice(0, NAMED_QUOTES);
    const rest = places.length > named.length ? [`${places.length - named.length} more`] : [];
    return listed([...named.map((place) => `${nameOf(place)} (${noteOf(place)})`), ...rest], "and");
  };
  const pointsOf = (place: Place): string => brief(100 * missOf(place), 2);

  const arbitrage = arbitrageIn(smiles, underlying);
  const blamed = new Set(arbitrage.map(({ expiry, strike }) => expiry * strikes.length + strike));
  const missed = slicesOf(smiles, underlying)
    .flatMap(({ expiry, quotes }) => quotes.map(({ column }) => ({ expiry, strike: column })))
    .filter((place) => missOf(place) > REPORTED_MISS && !blamed.has(place.expiry * strikes.length + place.strike));

  const warnings: string[] = [];
  if (arbitrage.length > 0) {
    const count = counted(arbitrage.length, "quote that allows", "quotes that allow");
    const most = pointsOf(arbitrage.reduce((a, b) => (missOf(b) > missOf(a) ? b : a)));
    warnings.push(
      `${field} has ${count} arbitrage: ${worstOf(arbitrage, ({ kind }) => kind)}. The fit is free of arbitrage, and misses by up to ${most} vol points there. Correct or remove any quote that is stale.`,
    );
  }
  if (missed.length > 0) {
    const count = counted(missed.length, arbitrage.length > 0 ? "other quote" : "quote");
    warnings.push(
      `${field} has ${count} that the fit misses by more than ${100 * REPORTED_MISS} vol points: ${worstOf(missed, (place) => `by ${pointsOf(place)}`)}. Check the quotes there, and the forwards.`,
    );
  }
  if (!fit.converged) {
    warnings.push(`${field} has a fit that did not converge. Compare it with the quotes before you rely on a price.`);
  }
  return warnings;
}

interface Place {
  readonly expiry: number;
  readonly strike: number;
}

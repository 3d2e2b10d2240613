import { countUpTo } from "../../../numerics/interpolation";
import { deviationOf, hasVega, levelOf, type Quote, type Slice, smileOf } from "./slices";
import { varianceAt, varianceOf, withVariance } from "./total-variance";
import { GUIDE_SPACING, GUIDING_RATIO } from "./tuning";

/** The column of a guide, which is no quote. */
export const NO_COLUMN = -1;

/**
 * The slices, with guides where the next expiry has quotes and they have none. Without them, a short period would have
 * to make up for all that the one before it guessed wrong there, and its local vol would spike.
 */
export function withGuides(slices: readonly Slice[]): Slice[] {
  const result = [...slices];
  for (let k = slices.length - 2; k >= 0; k--) {
    const [own, next] = [slices[k], result[k + 1]];
    const ratio = Math.min(deviationOf(own) / deviationOf(next), 1);
    const guides = [
      ...(ratio >= GUIDING_RATIO.wings
        ? [...wingGuides(own, next, ratio, -1), ...wingGuides(own, next, ratio, 1)]
        : []),
      ...(ratio >= GUIDING_RATIO.gaps ? gapGuides(own, next) : []),
    ];
    result[k] = { ...own, quotes: [...own.quotes, ...guides].sort((a, b) => a.strike - b.strike) };
  }
  return result;
}

/** In wide gaps between quotes. They are the next expiry's vols, scaled to meet the quotes on either side. */
function gapGuides(own: Slice, next: Slice): Quote[] {
  const [width, smile] = [deviationOf(own), smileOf(next.quotes)];
  const scaleAt = smileOf(own.quotes.map((quote) => ({ ...quote, vol: quote.vol / smile(quote.moneyness) })));
  const places = own.quotes.map(({ moneyness }) => Math.asinh(moneyness / width));
  let last = -Infinity;
  return next.quotes.flatMap(({ moneyness, vol }) => {
    const place = Math.asinh(moneyness / width);
    const above = countUpTo(places, place);
    if (above === 0 || above === places.length) return [];
    if (Math.min(place - places[above - 1], places[above] - place, place - last) < GUIDE_SPACING) return [];
    last = place;
    const strike = own.forward * Math.exp(moneyness);
    const guide = { column: NO_COLUMN, strike, moneyness, vol: vol * scaleAt(moneyness) };
    return hasVega(guide, own.time) ? [guide] : [];
  });
}

/** Outwards on one side. They follow the next smile at equal deviations from the money, scaled to meet the last quote. */
function wingGuides(own: Slice, next: Slice, ratio: number, side: -1 | 1): Quote[] {
  const width = deviationOf(own);

  const [edge, end] = [own, next].map(({ quotes }) => quotes[side < 0 ? 0 : quotes.length - 1]);
  const smile = smileOf(next.quotes);
  // A guide leaves the next period at least half the share of the variance that the last quote leaves it.
  const mostShare = (1 + varianceOf(own, edge) / varianceAt(next, levelOf(own, edge.strike))) / 2;
  const guides: Quote[] = [];
  for (let place = Math.asinh(edge.moneyness / width) + side * GUIDE_SPACING; ; place += side * GUIDE_SPACING) {
    const isLast = side * (width * Math.sinh(place) - ratio * end.moneyness) >= 0;
    if (isLast && guides.length === 0) return guides;
    const moneyness = isLast ? ratio * end.moneyness : width * Math.sinh(place);
    const strike = own.forward * Math.exp(moneyness);
    const vol = (edge.vol * smile(moneyness / ratio)) / smile(edge.moneyness / ratio);
    const shaped = { column: NO_COLUMN, strike, moneyness, vol };
    const most = mostShare * varianceAt(next, levelOf(own, strike));
    const guide = withVariance(own, shaped, Math.min(varianceOf(own, shaped), most));
    if (!hasVega(guide, own.time)) return guides;
    guides.push(guide);
    if (isLast) return guides;
  }
}

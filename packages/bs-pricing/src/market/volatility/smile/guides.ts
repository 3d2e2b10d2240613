import { deviationOf, hasVega, levelOf, type Quote, type Slice, smileOf } from "./slices";
import { varianceAt, varianceOf, withVariance } from "./total-variance";
import { GUIDE_SPACING, GUIDING_RATIO } from "./tuning";

/** The column of a guide, which is no quote. */
export const NO_COLUMN = -1;

/**
 * The slices, with guides where the next expiry has strikes further out. Without them, a short period would have to
 * make up all the variance that the wings lack, and its local vol would spike.
 */
export function withGuides(slices: readonly Slice[]): Slice[] {
  const result = [...slices];
  for (let k = slices.length - 2; k >= 0; k--) {
    const [own, next] = [slices[k], result[k + 1]];
    const quotes = [...guidesFor(own, next, -1).reverse(), ...own.quotes, ...guidesFor(own, next, 1)];
    result[k] = { ...own, quotes };
  }
  return result;
}

/** Outwards on one side. They follow the next smile at equal deviations from the money, scaled to meet the last quote. */
function guidesFor(own: Slice, next: Slice, side: -1 | 1): Quote[] {
  const width = deviationOf(own);
  const ratio = Math.min(width / deviationOf(next), 1);
  if (ratio < GUIDING_RATIO) return [];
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

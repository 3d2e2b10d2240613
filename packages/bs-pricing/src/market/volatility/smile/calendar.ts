import type { Arbitrage } from "./quotes";
import { median } from "./noise";
import { isAboveChord, type Price, priceOf, zeroStrikeOf } from "./prices";
import { type Quote, type Slice, smileOf } from "./slices";
import { CALENDAR_REACH, LEAST_LEG, ROW_WEIGHT } from "./tuning";

interface Entry {
  readonly slice: number;
  readonly quote: Quote;
  readonly price: Price;
}

/**
 * The quotes to blame where a call is worth more than a mix of two later ones around the same forward moneyness. Of
 * those in such a spread, the one furthest from the vols of the expiries around it is blamed. Each slice must be convex.
 */
export function calendarArbitrageIn(slices: readonly Slice[]): Arbitrage[] {
  const rows = slices.map((own, slice) => own.quotes.map((quote) => ({ slice, quote, price: priceOf(own, quote) })));
  const smiles = slices.map((slice) => smileOf(slice.quotes));
  const oddityOf = (slice: number, moneyness: number): number => {
    const first = Math.max(Math.min(slice - CALENDAR_REACH / 2, slices.length - CALENDAR_REACH - 1), 0);
    // A smile widens as the root of the time.
    const around = slices
      .slice(first, first + CALENDAR_REACH + 1)
      .map(({ time }, k) => smiles[first + k](moneyness * Math.sqrt(time / slices[slice].time)));
    return Math.abs(Math.log(around[slice - first] / median(around)));
  };
  const suspicionOf = ({ slice, quote }: Entry): number =>
    ROW_WEIGHT * oddityOf(slice, 0) + oddityOf(slice, quote.moneyness);
  const blamed: Arbitrage[] = [];
  for (let gap = 1; gap <= CALENDAR_REACH; gap++) {
    for (let later = gap; later < slices.length; later++) {
      for (let spread; (spread = firstSpread(rows[later - gap], rows[later], zeroStrikeOf(slices[later])));) {
        const culprit = spread.reduce((worst, entry) => (suspicionOf(entry) >= suspicionOf(worst) ? entry : worst));
        rows[culprit.slice] = rows[culprit.slice].filter((entry) => entry !== culprit);
        blamed.push({ expiry: slices[culprit.slice].expiry, strike: culprit.quote.column, kind: "calendar" });
      }
    }
  }
  return blamed;
}

/** The quotes of the first spread that has a negative price, the earlier one first. */
function firstSpread(earlier: readonly Entry[], later: readonly Entry[], zeroStrike: Price): Entry[] | undefined {
  let above = 0;
  for (const own of earlier) {
    const { level } = own.price;
    while (above < later.length && later[above].price.level < level) above++;
    const [low, high]: (Entry | undefined)[] = [later[above - 1], later[above]];
    const lower = low?.price ?? zeroStrike;
    if (!(low ?? high) || level <= lower.level || !isAboveChord(lower, own.price, high?.price)) continue;
    const share = high ? (level - lower.level) / (high.price.level - lower.level) : 0;
    return [own, ...(low && share < 1 - LEAST_LEG ? [low] : []), ...(high && share > LEAST_LEG ? [high] : [])];
  }
  return undefined;
}

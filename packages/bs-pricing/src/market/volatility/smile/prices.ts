import { blackValue, blackVega } from "../../../numerics/black";
import { levelOf, type Quote, type Slice } from "./slices";
import { ROUNDING } from "./tuning";

/** A put and a call on the martingale y of `Frame`. Calls are convex in the level, and rise with the expiry. */
export interface Price {
  readonly level: number;
  readonly put: number;
  readonly call: number;
  /** How much of either may be due to the rounding of its vol. */
  readonly slack: number;
}

export function priceOf(slice: Slice, { strike, moneyness, vol }: Quote): Price {
  const [level, forward, root] = [levelOf(slice, strike), 1 - slice.paid, Math.sqrt(slice.time)];
  const value = forward * blackValue(moneyness, vol * root);
  const slack = forward * blackVega(moneyness, vol * root) * root * ROUNDING;
  return { level, put: value + Math.max(level - 1, 0), call: value + Math.max(1 - level, 0), slack };
}

/** At a strike of zero the prices are known. */
export function zeroStrikeOf({ paid }: Slice): Price {
  return { level: paid, put: 0, call: 1 - paid, slack: 0 };
}

/** Whether a price is above the line through two others. Without the higher one, the line is that of a level call. */
export function isAboveChord(lower: Price, own: Price, higher: Price | undefined): boolean {
  if (!higher) return own.call - own.slack > lower.call;
  const share = (own.level - lower.level) / (higher.level - lower.level);
  // The option that is out of the money keeps its digits.
  if (own.level < 1) return own.put - own.slack > lower.put + share * (higher.put - lower.put);
  return own.call - own.slack > lower.call + share * (higher.call - lower.call);
}

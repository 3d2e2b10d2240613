// Warnings for prices and amounts that are valid, but more likely written in another unit.
import { brief } from "./phrases";

/** The shares of a spot that term sheets name. */
const USUAL_SHARES = { lowest: 0.3, highest: 2 };

/** A price that is 100 times off, give or take this factor, is likely in cents or pence. */
const CENTS_SLACK = 2;

/** The largest coupon or premium that a term sheet gives as a rate. */
const HIGHEST_RATE = 0.3;

/** What a number would be as a share of the spot, if it looks like one: 0.7 or 70. */
export function shareIn(value: number): number | undefined {
  return [value, value / 100].find((share) => share >= USUAL_SHARES.lowest && share <= USUAL_SHARES.highest);
}

/** `today` is what the price is compared with, and `what` names that. */
export function shareWarning(field: string, value: number, share: number, today: number, what: string): string {
  return `${field} is ${value}, which is read as a price, while ${what} is ${brief(today)}. For ${brief(100 * share)}% of that, write ${brief(share * today)}.`;
}

/** A price is doubted only if it is more than `furthest` times above or below today's. */
export function doubtPrice(field: string, value: number, today: number, what: string, furthest: number): string[] {
  const distance = Math.max(value / today, today / value);
  if (!(value > 0 && distance > furthest)) return [];
  const share = shareIn(value);
  if (share !== undefined) return [shareWarning(field, value, share, today, what)];
  if (distance < 100 / CENTS_SLACK || distance > 100 * CENTS_SLACK) return [];
  return [`${field} is ${value}, while ${what} is ${brief(today)}. Check that both are in the same units.`];
}

/** An amount under `least` is doubted if, as a rate or a percentage of the contract's size, it would not be. */
export function doubtAmount(field: string, amount: number, least: number, size: number, what: string): string[] {
  const rate = [amount, amount / 100].find((each) => each <= HIGHEST_RATE);
  if (!(amount > 0 && amount < least) || rate === undefined || rate * size < least) return [];
  return [
    `${field} is ${amount}, which is read as an amount, while ${what} is ${brief(size)}. For ${brief(100 * rate)}% of that, write ${brief(rate * size)}.`,
  ];
}

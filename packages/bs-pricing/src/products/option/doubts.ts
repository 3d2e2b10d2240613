import { brief } from "../../input/phrases";
import { doubtAmount, doubtPrice, shareIn, shareWarning } from "../../input/units";
import type { BarrierSpec, OptionTerms } from "./terms";

/** Few strikes or barriers lie further from today's level than this factor. */
const FURTHEST = 3;

/** A spot that is past its barrier by more than this factor has not just crossed it. */
const JUST_CROSSED = 1.25;

/** A rebate under this share of the underlying is hardly worth writing into a contract. */
const LEAST_REBATE = 0.002;

/** A strike within this factor of a level was set from that level. */
const NEAR = 1.25;

/** Warnings for a strike, weights or a rebate that are more likely in another unit. */
export function doubtsAbout(terms: OptionTerms, spots: readonly number[], hasWeights: boolean): string[] {
  const { payoff, weights, rebate = 0 } = terms;
  const total = weights.reduce((sum, weight) => sum + weight);
  const today = levelAt(terms, spots);
  // Percentages are rounded, as in three of 33.3.
  if (Math.abs(total - 100) <= 1 && (payoff === "geometric" || today > FURTHEST * terms.strike) && terms.strike > 0)
    return [`contract.weights add up to ${brief(total)}. For percentages, write "${weights[0]}%" and so on.`];
  // A spread's level says nothing of its size, and its strike may be anything.
  const isSpread = weights.some((weight) => weight < 0);
  const size =
    isSpread && payoff === "basket" ? Math.max(...spots.map((spot, i) => Math.abs(weights[i]) * spot)) : today;
  return [
    ...(isSpread ? [] : doubtStrike(terms, today, hasWeights)),
    ...doubtAmount("contract.rebate", rebate, LEAST_REBATE * size, size, "the underlying"),
  ];
}

function doubtStrike(
  { payoff, strike, weights: { length } }: OptionTerms,
  today: number,
  hasWeights: boolean,
): string[] {
  const ofMean = (length * strike) / today;
  if (payoff === "basket" && !hasWeights && length >= FURTHEST && ofMean < NEAR && ofMean > 1 / NEAR) {
    return [
      `contract.strike is ${strike}, near the mean of the spots, but the basket is their sum, ${brief(today)}. For the mean, give contract.weights of ${brief(1 / length)} each.`,
    ];
  }
  return doubtPrice("contract.strike", strike, today, "the underlying", FURTHEST);
}

function levelAt({ payoff, weights }: OptionTerms, spots: readonly number[]): number {
  if (payoff === "geometric") return spots.reduce((product, spot, i) => product * spot ** weights[i], 1);
  const weighted = spots.map((spot, i) => weights[i] * spot);
  return payoff === "basket" ? weighted.reduce((sum, each) => sum + each) : Math[payoff](...weighted);
}

export function doubtBarrier(field: string, { level, direction }: BarrierSpec, spot: number): string[] {
  const share = shareIn(level);
  const isPast = direction === "down" ? level > JUST_CROSSED * spot : spot > JUST_CROSSED * level;
  return isPast && share !== undefined && (direction === "down" ? share < 1 : share > 1)
    ? [shareWarning(field, level, share, spot, "the spot")]
    : doubtPrice(field, level, spot, "the spot", FURTHEST);
}

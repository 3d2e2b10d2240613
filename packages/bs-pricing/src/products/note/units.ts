import { brief } from "../../input/phrases";
import { doubtAmount, doubtPrice } from "../../input/units";
import { type AutocallableTerms, lastObservation, numbersIn } from "./terms";

/** A running note's spot may have moved far, but seldom by more than this factor. */
const FURTHEST = 5;

/** A level above these shares is likely a price or a percentage, and one below has a percent sign too many. */
const USUAL_LEVELS = { lowest: 0.02, highest: 2 };

/** No note is sold for less than these shares of its notional: coupons in a year, and a single payment. */
const LEAST = { coupons: 0.01, payment: 0.004 };

/** Settlement takes days. A last payment that is more years late than this was likely counted in months or days. */
const LONGEST_DELAY = 1;

/** Warnings for times, levels and amounts that are more likely in another unit. */
export function doubtUnits(terms: AutocallableTerms, spots: readonly number[]): string[] {
  const { initialLevels, observationTimes: times, notional } = terms;
  const initial = initialLevels.flatMap((level, asset) =>
    doubtPrice(`contract.initialLevels[${asset}]`, level, spots[asset], "the spot", FURTHEST),
  );
  const levels = (["autocallLevel", "couponLevel", "knockInLevel", "strike"] as const).flatMap((name) =>
    doubtLevel(name, numbersIn(terms[name])),
  );
  const period = times.length > 1 ? (lastObservation(terms) - times[0]) / (times.length - 1) : times[0];
  const amounts = (["coupon", "autocallPremium", "finalPremium", "couponsOwed"] as const).flatMap((name) => {
    const [field, amount] = [`contract.${name}`, Math.max(0, ...numbersIn(terms[name]))];
    if (amount >= notional)
      return [
        `${field} is ${amount}, which is read as an amount on top of the notional, ${notional}. Check its units.`,
      ];
    const least = name === "coupon" || name === "couponsOwed" ? LEAST.coupons * period : LEAST.payment;
    return doubtAmount(field, amount, least * notional, notional, "the notional");
  });
  const delay = (terms.paymentTimes?.at(-1) ?? 0) - lastObservation(terms);
  const late = `contract.paymentTimes ends ${brief(delay, 3)} years after the last observation. Check its units.`;
  return [...initial.slice(0, 1), ...levels, ...amounts, ...(delay > LONGEST_DELAY ? [late] : [])];
}

function doubtLevel(name: string, levels: readonly number[]): string[] {
  const odd = levels.find((level) => level > USUAL_LEVELS.highest || (level > 0 && level < USUAL_LEVELS.lowest));
  if (odd === undefined) return [];
  const never = name === "autocallLevel" ? ", or null for no call" : "";
  return [
    `contract.${name} is ${odd}, which is read as ${brief(100 * odd)}% of the initial level. Give a share of it such as 0.7 or "70%"${never}.`,
  ];
}

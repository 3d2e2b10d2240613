import { onePoint } from "../../contract/points";
import { triggeredAt } from "../../contract/watch";
import { doubtPercent } from "../../input/fields";
import { brief } from "../../input/phrases";
import { levelOf } from "./table";
import { type AutocallableTerms, lastCallLevel, numbersIn } from "./terms";

/** Values above these are possible, but more likely percentages without their sign. */
const USUAL = { participation: 10, gearing: 20, cap: 2, creditSpread: 0.2 };

/** Term sheets round their weights, as in three of 33.33%. A sum further from 1 than this may hide a slip. */
const WEIGHT_ROUNDING = 2e-3;

/** Warnings for what a term sheet may say, but is more likely a slip. */
export function doubtsAbout(terms: AutocallableTerms): string[] {
  const { weights, finalPremium = 0, knockInLevel, cap, participation } = terms;
  const doubts = (["participation", "gearing", "cap", "creditSpread"] as const).flatMap((name) =>
    doubtPercent(`contract.${name}`, Math.max(0, ...numbersIn(terms[name])), USUAL[name]),
  );
  const total = weights?.reduce((sum, weight) => sum + weight) ?? 1;
  if (Math.abs(total - 1) > WEIGHT_ROUNDING)
    doubts.push(`contract.weights add up to ${brief(total)}, not 1, so each is divided by that.`);
  if (finalPremium > 0 && lastCallLevel(terms) <= knockInLevel) {
    doubts.push(
      "contract.finalPremium is never paid: at maturity the note is called or knocks in, since contract.autocallLevel is not above contract.knockInLevel.",
    );
  }
  if (participation && cap !== undefined && cap > 1 && cap <= USUAL.cap)
    doubts.push(`contract.cap is ${cap}, a rise of ${brief(100 * cap)}%. To cap W at ${cap}, write ${brief(cap - 1)}.`);
  return doubts;
}

/** A note that is below its level between two knock-in dates has most likely knocked in on an earlier one. */
export function doubtKnockIn(terms: AutocallableTerms, spots: readonly number[]): string[] {
  const { knockInTimes, knockedIn, knockInLevel } = terms;
  if (knockedIn !== undefined || typeof knockInTimes !== "object" || knockInTimes[0] === 0) return [];
  if (triggeredAt({ level: levelOf(terms), below: knockInLevel }, onePoint(spots)).length === 0) return [];
  return [
    "The spots are below contract.knockInLevel, but the note is priced as not yet knocked in. Set contract.knockedIn to true or false.",
  ];
}

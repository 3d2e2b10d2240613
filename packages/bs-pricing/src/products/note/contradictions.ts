import { doubtPercent } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { brief } from "../../input/phrases";
import { onePerAsset } from "../../input/read";
import { type AutocallableTerms, canPayPremium, entryAt, numbersIn } from "./terms";

/** Values above these are possible, but more likely percentages without their sign. */
const USUAL = { autocallLevel: 10, gearing: 20, cap: 2, creditSpread: 0.2 };

/** Term sheets round their weights, as in three of 33.33%. A sum further from 1 than this may hide a slip. */
const WEIGHT_ROUNDING = 2e-3;

/** Refuses a term that the others leave with no effect on any path. */
export function refuseContradictions(terms: AutocallableTerms): void {
  const { participation = 0, cap, couponsOwed = 0, memory, autocallPremium } = terms;
  checkWeights(terms);
  checkLoss(terms);
  if (cap !== undefined && participation === 0)
    refuse("contract.cap", "is given, but contract.participation is missing or 0. Give a participation, or remove it.");
  const lastCall = lastCallLevel(terms);
  if (participation > 0 && lastCall <= 1) {
    const fact = `contract.autocallLevel is ${lastCall} on the last observation, so the note is called before it gains`;
    refuse("contract.participation", `can never be paid: ${fact}. Give a list of call levels that ends with null.`);
  }
  if (couponsOwed > 0 && !memory)
    refuse("contract.couponsOwed", "is given, but contract.memory is not true. Set memory to true, or remove it.");
  // A snowball lists premiums for its non-call period too, so one date that can pay is enough.
  if (numbersIn(autocallPremium).some((premium) => premium > 0) && !canPayPremium(terms)) {
    const fact = "contract.autocallLevel and contract.callTimes allow no call on any date that has one";
    refuse("contract.autocallPremium", `can never be paid: ${fact}. For an amount at maturity, use finalPremium.`);
  }
}

/** Warnings for what a term sheet may say, but is more likely a slip. */
export function doubtsAbout(terms: AutocallableTerms): string[] {
  const { weights, finalPremium = 0, knockInLevel, cap, participation } = terms;
  const doubts = (["autocallLevel", "gearing", "cap", "creditSpread"] as const).flatMap((name) =>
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

function checkWeights({ weights, underlying = "min", initialLevels }: AutocallableTerms): void {
  if (!weights) return;
  if (underlying !== "basket")
    refuse("contract.weights", `is given, but contract.underlying is ${underlying}. Set it to basket, or remove them.`);
  if (onePerAsset("contract.weights", weights, initialLevels.length).every((weight) => weight === 0))
    refuse("contract.weights", "are all zero. Give at least one asset a weight.");
}

function checkLoss(terms: AutocallableTerms): void {
  if (terms.knockInLevel > 0 || terms.knockedIn) return;
  const idle = (["knockInTimes", "strike", "gearing"] as const).find((name) => terms[name] !== undefined);
  if (!idle) return;
  const fact = "contract.knockInLevel is 0, so the note never knocks in";
  refuse(`contract.${idle}`, `is given, but ${fact}. Remove it, or give a level above zero.`);
}

function lastCallLevel({ autocallLevel, observationTimes }: AutocallableTerms): number {
  return entryAt(autocallLevel, observationTimes.length - 1) ?? Infinity;
}

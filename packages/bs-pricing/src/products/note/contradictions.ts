import { refuse } from "../../input/input-error";
import { onePerAsset } from "../../input/read";
import { type AutocallableTerms, canPayPremium, lastCallLevel, numbersIn } from "./terms";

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

import { refuse } from "../input/input-error";
import { fieldIn, type Keyed, withValue } from "../input/keys";
import { shown } from "../input/phrases";
import { meantWord, plain } from "../input/suggest";
import { OPTION_PAYOFFS } from "./option/fields";

const FIELD = "contract.payoff";
const TYPES = ["call", "put"];
const UNDERLYINGS = ["min", "max", "basket"];

/** No payoff's name is longer, and each of its cuts is tried. */
const LONGEST = 60;

/**
 * A contract with its payoff in the standard words, where a desk's says more than one thing, as "worst-of put" does,
 * or means a basket only in some contracts. Any other payoff is left for the validator.
 */
export function inStandardWords(contract: Keyed, assets: number): Keyed {
  const given = fieldIn(contract, "payoff");
  if (typeof given !== "string" || given.length > LONGEST) return contract;
  const text = plain(given).replace(/(?<=.)(option|note)$/, "");
  if (meantWord(text, ["autocallable"])) return withValue(contract, "payoff", text);

  const implying = (payoff: string, key: string, word: string, choices: readonly string[]): Keyed => {
    const own = fieldIn(contract, key) ?? word;
    if (meantWord(String(own), choices) !== word)
      refuse(`contract.${key}`, `is ${shown(own)}, but ${FIELD} is ${shown(given)}. Remove it, or correct one.`);
    return withValue(withValue(contract, "payoff", payoff), key, word);
  };
  const levelIn = (word: string): string | undefined => {
    if (word === "rainbow")
      refuse(FIELD, `is ${shown(given)}, which may pay on the worst asset or on the best. Give worst-of or best-of.`);
    if (word === "spread" && fieldIn(contract, "weights") === undefined)
      refuse("contract.weights", "is missing. A spread needs them, such as [1, -1] for the first less the second.");
    const isBasket = word === "spread" || (assets === 1 && /^(plain)?(vanilla)?$/.test(word));
    return isBasket ? "basket" : meantWord(word, OPTION_PAYOFFS);
  };

  for (let cut = 0; cut < text.length; cut++) {
    const [head, tail] = [text.slice(0, cut), text.slice(cut)];
    const underlying = meantWord(head, UNDERLYINGS);
    if (underlying && meantWord(tail, ["autocallable"]))
      return implying("autocallable", "underlying", underlying, UNDERLYINGS);
    const level = TYPES.includes(tail) && levelIn(head);
    if (level) return implying(level, "type", tail, TYPES);
  }
  const level = text && levelIn(text);
  return level ? withValue(contract, "payoff", level) : contract;
}

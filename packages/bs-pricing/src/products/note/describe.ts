import { brief, counted } from "../../input/phrases";
import type { ContractLevel } from "../product";
import { type AutocallableTerms, numbersIn } from "./terms";

const UNDERLYINGS = { min: "Worst-of", max: "Best-of", basket: "Basket" };

export function noteTitle(terms: AutocallableTerms, assets: string): string {
  const { underlying = "min", autocallLevel, callTimes, notional, observationTimes, knockedIn } = terms;
  const kind = numbersIn(autocallLevel).length > 0 ? "autocallable" : callTimes ? "callable note" : "note";
  const size = `notional ${brief(notional, 10)}, ${counted(observationTimes.length, "observation")}`;
  return `${UNDERLYINGS[underlying]} ${kind} on ${assets}, ${size}${knockedIn ? ", knocked in" : ""}`;
}

/** A basket has none: where its terms change depends on all the spots together. */
export function noteLevels(terms: AutocallableTerms): ContractLevel[] {
  const { underlying, initialLevels } = terms;
  if (underlying === "basket" && initialLevels.length > 1) return [];
  const named = namedLevels(terms).filter(([, share]) => share > 0);
  return [...new Set(named.map(([, share]) => share))].flatMap((share) => {
    const label = named.flatMap(([name, own]) => (own === share ? [name] : [])).join(", ");
    return initialLevels.map((initial, asset) => ({ asset, level: share * initial, label }));
  });
}

/** Each as a share of the initial level, and 0 if the note has no such level. */
function namedLevels(terms: AutocallableTerms): [string, number][] {
  const { knockedIn, knockInLevel, strike = knockedIn ? 1 : 0, participation, cap, couponsOwed } = terms;
  const paysCoupons = numbersIn(terms.coupon).some((coupon) => coupon > 0) || !!couponsOwed;
  return [
    ...extremes("autocall", numbersIn(terms.autocallLevel)),
    ...extremes("coupon", paysCoupons ? numbersIn(terms.couponLevel) : []),
    ["knock-in", knockedIn ? 0 : knockInLevel],
    ["strike", strike],
    ["participation", participation ? 1 : 0],
    ["cap", cap ? 1 + cap : 0],
  ];
}

/** A line for every step of a step-down would crowd a chart. */
function extremes(name: string, levels: readonly number[]): [string, number][] {
  const distinct = [...new Set(levels)].filter((level) => level > 0);
  if (distinct.length < 2) return distinct.map((level) => [name, level]);
  return [
    [`highest ${name}`, Math.max(...distinct)],
    [`lowest ${name}`, Math.min(...distinct)],
  ];
}

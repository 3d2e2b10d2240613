import { brief, counted } from "../../input/phrases";
import { type AutocallableTerms, numbersIn } from "./terms";

const UNDERLYINGS = { min: "Worst-of", max: "Best-of", basket: "Basket" };

export function noteTitle(terms: AutocallableTerms, assets: string): string {
  const { underlying = "min", autocallLevel, callTimes, notional, observationTimes, knockedIn } = terms;
  const kind = numbersIn(autocallLevel).length > 0 ? "autocallable" : callTimes ? "callable note" : "note";
  const size = `notional ${brief(notional, 10)}, ${counted(observationTimes.length, "observation")}`;
  return `${UNDERLYINGS[underlying]} ${kind} on ${assets}, ${size}${knockedIn ? ", knocked in" : ""}`;
}

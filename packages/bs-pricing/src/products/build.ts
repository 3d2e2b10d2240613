import { autocallable } from "./note/events";
import type { Contract, Parity } from "../contract/contract";
import { option } from "./option/events";
import { basket } from "./option/payoffs/basket";
import { custom } from "./option/payoffs/custom";
import { extreme } from "./option/payoffs/extreme";
import { geometric } from "./option/payoffs/geometric";
import type { Payoff } from "./option/payoffs/payoff";
import { struck } from "./option/payoffs/struck";
import type { ContractTerms, CustomTerms, OptionTerms } from "./terms";

const PAYOFFS: Record<OptionTerms["payoff"], (terms: OptionTerms, spots: readonly number[]) => Payoff> = {
  basket: ({ weights, type, strike }, spots) => struck(basket(weights, strike, spots), type),
  geometric: ({ weights, type, strike }) => struck(geometric(weights, strike), type),
  min: ({ weights, type, strike }) => extreme("min", weights, type, strike),
  max: ({ weights, type, strike }) => extreme("max", weights, type, strike),
};

/** Turns validated terms into the schedule of events that the engines run. */
export function buildContract(terms: ContractTerms, spots: readonly number[]): Contract {
  if (terms.payoff === "autocallable") return autocallable(terms);
  if (isCustom(terms)) return option(terms, custom(terms.payoff, spots), terms.notional ?? Math.max(...spots));
  const size = Math.max(
    Math.abs(terms.strike),
    ...terms.weights.map((weight, asset) => Math.abs(weight * spots[asset])),
  );
  const contract = option(terms, PAYOFFS[terms.payoff](terms, spots), size);
  const hasParity = terms.payoff === "basket" && terms.exercise === "european" && !terms.barriers?.length;
  return hasParity ? { ...contract, parity: () => parityOf(terms, spots) } : contract;
}

function isCustom(terms: OptionTerms | CustomTerms): terms is CustomTerms {
  return typeof terms.payoff === "function";
}

function parityOf(terms: OptionTerms, spots: readonly number[]): Parity {
  const sign = terms.type === "call" ? 1 : -1;
  return {
    twin: buildContract({ ...terms, type: sign > 0 ? "put" : "call" }, spots),
    cash: -sign * terms.strike,
    shares: terms.weights.map((weight) => sign * weight),
  };
}

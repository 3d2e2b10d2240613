import type { Contract, Parity } from "../../contract/contract";
import { withRights } from "./events";
import { basket } from "../payoffs/basket";
import { custom } from "../payoffs/custom";
import { extreme } from "../payoffs/extreme";
import { geometric } from "../payoffs/geometric";
import type { Payoff } from "../payoffs/payoff";
import { struck } from "../payoffs/struck";
import type { CustomTerms, OptionTerms } from "./terms";

const PAYOFFS: Record<OptionTerms["payoff"], (terms: OptionTerms) => Payoff> = {
  basket: ({ weights, type, strike }) => struck(basket(weights, strike), type),
  geometric: ({ weights, type, strike }) => struck(geometric(weights, strike), type),
  min: ({ weights, type, strike }) => extreme("min", weights, type, strike),
  max: ({ weights, type, strike }) => extreme("max", weights, type, strike),
};

export function compileOption(terms: OptionTerms, spots: readonly number[]): Contract {
  const size = Math.max(
    Math.abs(terms.strike),
    ...terms.weights.map((weight, asset) => Math.abs(weight * spots[asset])),
  );
  const contract = withRights(terms, { ...PAYOFFS[terms.payoff](terms), vanilla: vanillaOf(terms) }, size);
  if (terms.barriers?.length) return contract;
  if (contract.shape.ridges) return { ...contract, among: (assets) => compileOption(onlyOn(terms, assets), spots) };
  const hasParity = terms.payoff === "basket" && terms.exercise === "european";
  return hasParity ? { ...contract, parity: () => parityOf(terms, spots) } : contract;
}

export function compileCustom(terms: CustomTerms, spots: readonly number[]): Contract {
  return withRights(terms, custom(terms.payoff, spots), terms.notional ?? Math.max(...spots));
}

function onlyOn(terms: OptionTerms, assets: readonly number[]): OptionTerms {
  return { ...terms, weights: terms.weights.map((weight, asset) => (assets.includes(asset) ? weight : 0)) };
}

function vanillaOf({ payoff, weights, type, strike }: OptionTerms): Payoff["vanilla"] {
  if (payoff === "geometric" && !(weights.length === 1 && weights[0] === 1)) return undefined;
  return { level: { kind: payoff === "min" || payoff === "max" ? payoff : "sum", scales: weights }, type, strike };
}

function parityOf(terms: OptionTerms, spots: readonly number[]): Parity {
  const sign = terms.type === "call" ? 1 : -1;
  return {
    twin: compileOption({ ...terms, type: sign > 0 ? "put" : "call" }, spots),
    cash: -sign * terms.strike,
    shares: terms.weights.map((weight) => sign * weight),
  };
}

import { note } from "./note";
import type { AutocallableSpec, AutocallableTerms } from "./note/terms";
import { customOption, option } from "./option";
import type { CustomSpec, CustomTerms, OptionSpec, OptionTerms } from "./option/terms";
import type { Product } from "./product";

/** Any contract, as a user writes it. */
export type ContractSpec = OptionSpec | AutocallableSpec | CustomSpec;

/** The same under a desk's commonest names for its payoff. */
export type DeskContractSpec =
  | (Omit<OptionSpec, "payoff"> & { readonly payoff: "worst-of" | "best-of" })
  | (Omit<AutocallableSpec, "payoff"> & { readonly payoff: "phoenix" });

/** A validated contract as plain data, with every default filled in. */
export type ContractTerms = OptionTerms | CustomTerms | AutocallableTerms;

type AnyProduct = Product<ContractSpec, ContractTerms>;

// `productOf` hands each product only its own terms, which the types cannot follow.
export const PRODUCTS = [option, note, customOption] as unknown as readonly AnyProduct[];

/** The product of a contract whose payoff is a known name or a function. */
export function productOf({ payoff }: { readonly payoff?: unknown }): AnyProduct {
  const isOwn = ({ payoffs }: AnyProduct): boolean =>
    typeof payoff === "string" ? payoffs.includes(payoff) : payoffs.length === 0;
  return PRODUCTS.filter(isOwn)[0];
}

export function maturityOf(terms: ContractTerms): number {
  return productOf(terms).maturity(terms);
}

import type { Contract } from "../contract/contract";
import type { Level } from "../contract/outline";
import type { Fields, Read } from "../input/fields";
import type { Market } from "../market/market";
import type { Timeline } from "../time/timeline";

/** What a product's terms are checked against. */
export interface Context {
  readonly market: Market;
  readonly timeline: Timeline;
  /** For what is allowed, but looks like a slip. */
  readonly warnings: string[];
}

/** A spot of one asset at which a contract's terms change. */
export interface ContractLevel {
  readonly asset: number;
  readonly level: number;
  /** Such as "knock-out". */
  readonly label: string;
  /** For a level that all the spots reach together: what is made of them, and its `value` there. */
  readonly underlying?: Level & { readonly value: number };
}

export type SpotRange = readonly [lowest: number, highest: number];

/**
 * All that is particular to one kind of contract. `Given` is what a user writes, and `Terms` is the same once it is
 * checked: plain data, with its defaults filled in and its times in years, that is valid as `Given` too.
 */
export interface Product<Given, Terms> {
  /** The values of `contract.payoff` that choose it. None for the product whose payoff is a function. */
  readonly payoffs: readonly string[];
  fields(): Fields<Given>;
  /** @throws InputError if the fields contradict one another or the market. */
  check(given: Read<Given>, context: Context): Terms;
  compile(terms: Terms, spots: readonly number[]): Contract;

  maturity(terms: Terms): number;
  /**
   * The same contract seen `elapsed` years on, if it has not been exercised, knocked or called and has missed no coupon.
   * An event on that very date stays, at time 0.
   */
  aged(terms: Terms, elapsed: number): Terms;
  /** What to check in place of the terms, for a quote with its own maturity. */
  withMaturity(terms: Terms, maturity: number): Given;

  /** One line, without the maturity. `assets` is such as "3 assets", or the name of the only one. */
  title(terms: Terms, assets: string): string;
  levels(terms: Terms): ContractLevel[];
  /** For each asset, the spots that a surface should cover by default, besides those near today's. */
  region?(terms: Terms): SpotRange[];
}

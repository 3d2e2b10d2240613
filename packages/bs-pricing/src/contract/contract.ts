import type { Cell, ContinuousBarrier, ContractEvent, Discounting, PointFunction, Transition } from "./event";
import type { Outline } from "./outline";
import type { Ridges } from "./ridges";

/** The holder's right to end the contract early. */
export interface EarlyExercise {
  /** The one state that holds the right. */
  readonly state: number;
  /** Listed dates are among the contract's events already. `"always"` is left to the engine. */
  readonly times: "always" | readonly number[];
  /** What exercise pays: exact, and unclipped (negative out of the money), so that noise is not rectified. */
  readonly exerciseValue: PointFunction;
  /** One chance to exercise, on a grid with the given cell. */
  readonly on: (cell: Cell) => Transition;
}

/** A kink or a jump where a spot, or its ratio to an `other` spot, equals `ratio`; anywhere, if that is not given. */
export interface Kink {
  readonly asset: number;
  readonly other?: number;
  readonly ratio?: number;
}

/** What an engine may know of a contract's form, to choose its coordinates and its box. */
export interface Shape {
  /** If the payoff has a kink in one level of all the spots: that level's derivatives in the log-spots. */
  readonly gradient?: (spots: readonly number[]) => number[];
  /** The other kinks and jumps, at any date. */
  readonly kinks: readonly Kink[];
  /** `false` for an asset on which the value does not depend at all. */
  readonly uses: readonly boolean[];
  /** The value is at most a constant plus these terms, each `scale · Π Sᵢ^powersᵢ`. Empty if it is bounded. */
  readonly growth: readonly { readonly scale: number; readonly powers: readonly number[] }[];
  /**
   * Whether the exercise value may have a concave kink, on which Bermudan prices near the American one only as √Δt.
   * A function, since a custom payoff must be sampled to tell, and a saved surface opens without it.
   */
  readonly ridged: () => boolean;
  /** Where those kinks are, if that is known. */
  readonly ridges?: Ridges;
  /** The contract can never be worth less than zero. */
  readonly nonnegative: boolean;
}

/** What a contract holds beyond one payment at maturity. A refusal quotes these words. */
export type ContractFeature =
  | "early exercise"
  | "American exercise"
  | "continuous barriers"
  | "continuous barriers on several assets"
  | "continuous barriers that pay differently"
  | "continuous knock-outs with American exercise"
  | "a continuous barrier on a basket or a best-of"
  | "continuous barriers in several states"
  | "path dependence"
  | "delayed payments";

/** Put-call parity: the contract is worth `twin` plus a claim to `cash + Σ sharesᵢ·Sᵢ` at maturity. */
export interface Parity {
  readonly twin: Contract;
  readonly cash: number;
  readonly shares: readonly number[];
}

/**
 * A schedule of events that act on one or a few states. Between events the value in every state follows the
 * Black-Scholes equation. State 0 is the contract as it stands today; the others are states that it can enter.
 */
export interface Contract {
  readonly features: readonly ContractFeature[];
  readonly maturity: number;
  /** A price below 0.1% of this counts as that 0.1% for the tolerance. */
  readonly size: number;
  readonly states: number;
  /** Ascending and distinct, in [0, maturity]. The last is at maturity. */
  readonly events: readonly ContractEvent[];
  readonly exercise?: EarlyExercise;
  /** Empty if the outline's continuous watch cannot be written so. A feature then says why. */
  readonly barriers: readonly ContinuousBarrier[];
  /**
   * Added to the rate for discounting. The events' amounts hold it already, from today to their payment, so an engine
   * leaves it out. Its value at a later time t is then exp(−spread × t) times the contract's value on that date.
   */
  readonly creditSpread?: number;
  readonly shape: Shape;
  /** The same contract, taken apart. Absent if it has no such form. */
  readonly outline?: Outline;
  /** The same terms on some of the assets alone, where that is worth at least as much. */
  readonly among?: (assets: readonly number[]) => Contract;
  /** Present for European baskets without barriers. */
  readonly parity?: () => Parity;
}

/** A contract, with the discounting that its events need. */
export interface DiscountedContract {
  readonly contract: Contract;
  readonly model: Discounting;
}

/** A price below this share of a contract's size counts as that share for the tolerance. */
const PRICE_FLOOR = 1e-3;

/** What the tolerance is relative to. */
export function priceScale(price: number, contract: Contract): number {
  return Math.max(Math.abs(price), PRICE_FLOOR * contract.size);
}

export function isAmerican({ exercise }: Pick<Contract, "exercise">): boolean {
  return exercise?.times === "always";
}

import { checkSemidefinite } from "../numerics/factors";
import { ascending } from "../numerics/vectors";
import type { Barrier, CustomTerms, Market, OptionTerms, Terms } from "../types";
import { checkTerms } from "./check";
import { checkMarket } from "./check-market";
import { checkNote } from "./check-note";
import type { Model } from "./model";
import { noteOf, type Note } from "./note";
import { modelOf } from "./read-market";

export interface Vanilla {
  readonly kind: OptionTerms["payoff"];
  /** 1 for a call, −1 for a put. */
  readonly sign: number;
  readonly strike: number;
  readonly weights: readonly number[];
}

export interface Option {
  readonly payoff: Vanilla | { readonly kind: "custom"; readonly pay: CustomTerms["payoff"] };
  readonly maturity: number;
  /** The dates before maturity on which the holder may exercise. */
  readonly early: "always" | readonly number[];
  readonly barriers: readonly Barrier[];
  readonly rebate: number;
}

export type Claim = Option | Note;

export interface Problem<Kind extends Claim = Claim> {
  readonly model: Model;
  readonly claim: Kind;
  /** A price below 0.1% of this counts as that 0.1% for the tolerance. */
  readonly size: number;
}

export function problemOf(market: Market, terms: Terms): Problem {
  checkMarket(market);
  checkTerms(market, terms);
  const { claim, size } = contractOf(market, terms);
  const knockInTimes = claim.payoff === "autocallable" && claim.knockInTimes !== "continuous" ? claim.knockInTimes : [];
  const model = modelOf(market, ascending([...datesOf(claim), ...knockInTimes]));
  checkSemidefinite(model.correlation);
  return { model, claim, size };
}

function contractOf({ spots }: Market, terms: Terms): Omit<Problem, "model"> {
  if (terms.payoff === "autocallable") {
    checkNote(terms, spots.length);
    return { claim: noteOf(terms), size: Math.abs(terms.notional) };
  }

  const { maturity, exercise, exerciseTimes = [], barriers = [], rebate = 0 } = terms;
  const dates = exercise === "bermudan" ? ascending(exerciseTimes).filter((time) => time < maturity) : [];
  const rights = { maturity, early: exercise === "american" ? ("always" as const) : dates, barriers, rebate };
  if (isCustom(terms)) {
    const size = terms.notional ?? Math.max(...spots);
    return { claim: { ...rights, payoff: { kind: "custom", pay: terms.payoff } }, size };
  }
  const { payoff: kind, strike, weights = spots.map(() => (kind === "geometric" ? 1 / spots.length : 1)) } = terms;
  const size = Math.max(Math.abs(strike), ...spots.map((spot, i) => Math.abs(weights[i] * spot)));
  return { claim: { ...rights, payoff: { kind, sign: terms.type === "call" ? 1 : -1, strike, weights } }, size };
}

function isCustom(terms: Terms): terms is CustomTerms {
  return typeof terms.payoff === "function";
}

export function isOption(problem: Problem): problem is Problem<Option> {
  return problem.claim.payoff !== "autocallable";
}

export function isNote(problem: Problem): problem is Problem<Note> {
  return problem.claim.payoff === "autocallable";
}

export function exercisesEarly(claim: Claim): boolean {
  return claim.payoff !== "autocallable" && (claim.early === "always" || claim.early.length > 0);
}

export function maturityOf(claim: Claim): number {
  return claim.payoff === "autocallable" ? Math.max(...claim.observationTimes) : claim.maturity;
}

/** Today, maturity, and every date between on which an option tests a level or may be exercised, or a note is observed. */
export function datesOf(claim: Claim): number[] {
  if (claim.payoff === "autocallable") return ascending([0, ...claim.observationTimes]);
  const monitored = claim.barriers.flatMap((barrier) => barrier.monitoringTimes ?? []);
  return ascending([0, claim.maturity, ...monitored, ...(claim.early === "always" ? [] : claim.early)]);
}

export function knocksIn(option: Option): boolean {
  return option.barriers.some((barrier) => barrier.knock === "in");
}

export function isContinuous(barrier: Barrier): boolean {
  return barrier.monitoringTimes === undefined;
}

export function hasContinuousBarrier(claim: Claim): boolean {
  return claim.payoff !== "autocallable" && claim.barriers.some(isContinuous);
}

export function isWatchedAt(barrier: Barrier, time: number): boolean {
  return barrier.monitoringTimes?.includes(time) ?? true;
}

/** 1 if the safe side is above the barrier, −1 if it is below. */
export function safeSide(barrier: Barrier): number {
  return barrier.direction === "down" ? 1 : -1;
}

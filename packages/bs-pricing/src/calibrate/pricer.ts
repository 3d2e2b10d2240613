import { priceScale } from "../contract/contract";
import { onePoint } from "../contract/points";
import { type Progress, withSettings } from "../engines/engine";
import type { Deadline } from "../engines/refinement/deadline";
import { solve } from "../engines/solve";
import type { Market } from "../market/market";
import { modelOf } from "../model/black-scholes";
import { bumped } from "../model/model";
import { movedTo } from "../model/parameters";
import { bumpOf, repricer } from "../risk/bump";
import { followsFromGreeks, slopesFromGreeks } from "../risk/from-greeks";
import { problemOf } from "../spec/compile";
import type { SolveOptions } from "../spec/validate";
import { pricesAt } from "../surface/values";
import { type CheckedQuote, type Group, groupsOf } from "./quotes";
import type { Unknowns } from "./unknowns";

/** One for each parameter. */
export type Values = readonly number[];

/** What all the fits of one calibration share. */
export interface Job extends SolveOptions {
  /** At the spec's spots. Its local vols and yields stay put at a quote's own. */
  readonly market: Market;
  readonly unknowns: Unknowns;
  readonly deadline: Deadline;
  /** For solves that only find the way, for the result, and for what the result's own error leaves in doubt. */
  readonly tolerances: { readonly rough: number; readonly final: number; readonly sharp: number };
  readonly tally: { solves: number };
  /** Every price that has been solved for. */
  readonly samples: Map<CheckedQuote, Sample[]>;
}

/** One quote's model price at some values of the parameters. */
export interface Priced {
  readonly price: number;
  /** The error that the tolerance allows, and the one that the engine estimates. Both are absolute. */
  readonly allowed: number;
  readonly error: number;
  /** The derivative in each parameter. It may cost a run, so it is found when first asked for. */
  readonly slopes: () => readonly number[];
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

/** A price with where and how it was found. It has no slopes, which would keep the whole solve in memory. */
export interface Sample extends Omit<Priced, "slopes" | "warnings"> {
  readonly values: Values;
  readonly tolerance: number;
}

/** Prices every quote. @throws OutOfTime if that needs a solve after the budget has ended, unless it is the first. */
export type Pricer = (values: Values) => readonly Priced[];

/** The move, in a parameter's scales, over which the second-order term is about a hundredth of the tolerance. */
export function reachOf(tolerance: number): number {
  return 0.1 * Math.sqrt(tolerance);
}

/**
 * Close to values that it has solved for, a pricer answers from that solve's slopes. This saves the optimizer's last
 * solves, and hides from it the small jumps between one solve's grid and another's.
 */
export function pricerOf(quotes: readonly CheckedQuote[], tolerance: number, job: Job): Pricer {
  const groups = groupsOf(quotes);
  const reach = reachOf(tolerance);
  const solved: { at: Values; priced: Priced[] }[] = [];
  return (values) => {
    const near = solved.findLast(({ at }) =>
      at.every((value, k) => Math.abs(values[k] - value) <= reach * job.unknowns.scaleAt(value)),
    );
    if (near) {
      const isSame = near.at.every((value, k) => value === values[k]);
      return isSame ? near.priced : near.priced.map((one) => extrapolated(one, near.at, values));
    }
    if (solved.length > 0) job.deadline.check();
    const priced = new Array<Priced>(quotes.length);
    const market = job.unknowns.parameters.reduce((moved, name, k) => movedTo(moved, name, values[k]), job.market);
    groups.forEach((group, index) => {
      const share = job.deadline.left() / (groups.length - index + 1);
      solveGroup(group, market, tolerance, share, job).forEach((one, at) => (priced[group.members[at]] = one));
    });
    solved.push({ at: [...values], priced });
    priced.forEach(({ price, allowed, error, converged }, at) => {
      const sample = { price, allowed, error, converged, values: [...values], tolerance };
      if (!job.samples.get(quotes[at])?.push(sample)) job.samples.set(quotes[at], [sample]);
    });
    return priced;
  };
}

export function extrapolated(priced: Priced, from: Values, to: Values): Priced {
  return { ...priced, price: priced.slopes().reduce((sum, slope, k) => sum + slope * (to[k] - from[k]), priced.price) };
}

function solveGroup(group: Group, market: Market, tolerance: number, budget: number, job: Job): Priced[] {
  const [{ spec, region, points }, { unknowns, tally, onProgress }] = [group, job];
  const given = withSettings(problemOf(spec), { tolerance, budget });
  const { contract } = given;
  const model = modelOf(market, contract.maturity).withSpots(spec.market.spots);
  const label = `Solve ${++tally.solves}`;
  const report = ({ stage, fraction }: Progress): void => onProgress?.({ stage: `${label}: ${stage}`, fraction });
  const run = solve({ ...given, model, region, priceOnly: true, onProgress: report }, spec.solver.method);
  const snapshot = { contract, model, fields: run.fields };
  const [prices, [central]] = [points, onePoint(model.spots)].map((at) => pricesAt(snapshot, at).price);

  let slopes: Float64Array[] | undefined;
  const findSlopes = (): Float64Array[] => {
    if (followsFromGreeks(snapshot)) return slopesFromGreeks(snapshot, points, unknowns.parameters);
    const pricesIn = repricer(run, points);
    const base = pricesIn(model);
    return unknowns.parameters.map((parameter) => {
      // One-sided, at half the cost: an error in a slope slows the fit, but hardly moves it.
      const bump = bumpOf(model, parameter, contract.maturity) / 8;
      return pricesIn(bumped(model, parameter, bump)).map((price, point) => (price - base[point]) / bump);
    });
  };
  return Array.from(prices, (price, point) => {
    const scale = priceScale(Math.max(Math.abs(price), Math.abs(central)), contract);
    const error = region ? (run.regionError ?? tolerance) * scale : (run.errorEstimate ?? tolerance * scale);
    return {
      price,
      allowed: tolerance * scale,
      error,
      slopes: () => (slopes ??= findSlopes()).map((column) => column[point]),
      converged: run.converged,
      warnings: run.warnings,
    };
  });
}

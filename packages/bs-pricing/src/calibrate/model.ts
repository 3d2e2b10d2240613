import { buildContract } from "../products/build";
import { priceScale } from "../engines/engine";
import { bumpOf, repricer } from "../risk/bump";
import { shifted } from "../risk/factors";
import { followsFromGreeks, slopesFromGreeks } from "../risk/from-greeks";
import { runSpec, type Clock, type SolveOptions } from "../run";
import { onePoint } from "../contract/points";
import { pricesAt } from "../surface/values";
import { groupsOf, type CheckedQuote, type Group } from "./quotes";
import type { Unknowns } from "./unknowns";

/** What all the fits of one calibration share. */
export interface Job extends SolveOptions {
  readonly unknowns: Unknowns;
  readonly clock: Clock;
  readonly tally: { solves: number };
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

/** Prices every quote. @throws OutOfTime if that needs a solve after the budget has ended, unless it is the first. */
export type Pricer = (values: readonly number[]) => readonly Priced[];

export class OutOfTime extends Error {}

/**
 * Close to values that it has solved for, a model answers from that solve's slopes. This saves the optimizer's last
 * solves, and hides from it the small jumps between one solve's grid and another's.
 */
export function pricerOf(quotes: readonly CheckedQuote[], tolerance: number, job: Job): Pricer {
  const groups = groupsOf(quotes);
  // The second-order term is then about a hundredth of the tolerance.
  const reach = 0.1 * Math.sqrt(tolerance);
  const solved: { at: readonly number[]; priced: Priced[] }[] = [];
  return (values) => {
    const near = solved.findLast(({ at }) =>
      at.every((value, k) => Math.abs(values[k] - value) <= reach * job.unknowns.scaleAt(value)),
    );
    if (near) {
      const steps = near.at.map((value, k) => values[k] - value);
      return steps.some((step) => step !== 0) ? near.priced.map((one) => extrapolated(one, steps)) : near.priced;
    }
    if (solved.length > 0 && job.clock.isOver()) throw new OutOfTime();
    const priced = new Array<Priced>(quotes.length);
    groups.forEach((group, index) => {
      const share = job.clock.left() / (groups.length - index + 1);
      solveGroup(group, values, tolerance, share, job).forEach((one, at) => (priced[group.members[at]] = one));
    });
    solved.push({ at: [...values], priced });
    return priced;
  };
}

function extrapolated(priced: Priced, steps: readonly number[]): Priced {
  return { ...priced, price: priced.slopes().reduce((sum, slope, k) => sum + slope * steps[k], priced.price) };
}

function solveGroup(group: Group, values: readonly number[], tolerance: number, budget: number, job: Job): Priced[] {
  const [{ spec, region, points }, { unknowns, tally, onProgress }] = [group, job];
  const market = unknowns.marketAt(values, spec.market);
  const contract = buildContract(spec.contract, market.spots);
  const label = `Solve ${++tally.solves}`;
  const run = runSpec({ ...spec, market, solver: { ...spec.solver, tolerance } }, region, budget, {
    onProgress: ({ stage, fraction }) => onProgress?.({ stage: `${label}: ${stage}`, fraction }),
  });
  const snapshot = { contract, market, fields: run.fields };
  const [prices, [central]] = [points, onePoint(market.spots)].map((at) => pricesAt(snapshot, at).price);

  let slopes: Float64Array[] | undefined;
  const findSlopes = (): Float64Array[] => {
    if (followsFromGreeks(contract, market)) return slopesFromGreeks(snapshot, points, unknowns.factors);
    const pricesIn = repricer(contract, run, points);
    const base = pricesIn(market);
    return unknowns.factors.map((factor) => {
      // One-sided, at half the cost: an error in a slope slows the fit, but hardly moves it.
      const bump = bumpOf(market, factor, contract.maturity) / 8;
      return pricesIn(shifted(market, factor, bump)).map((price, point) => (price - base[point]) / bump);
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

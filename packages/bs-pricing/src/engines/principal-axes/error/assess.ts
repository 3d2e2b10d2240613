import { matrix, solve } from "@fullgrid/tt-core/linalg";
import type { Contract, Points } from "../../../contract/contract";
import { accumulate } from "../../../numerics/vectors";
import { priceScale, type Problem } from "../../engine";
import { heldAt, unflooredAt } from "../../prices";
import { fieldsOf, type Blend } from "../step/fields";
import { datesAt } from "../grid/resolution";
import type { Run } from "../step/run";

/** A run with every layer's value of holding on at the probes, the first of which is the spots. */
export interface Rung {
  readonly run: Run;
  readonly held: readonly Float64Array[];
}

/** The finest result that a ladder of runs gives. */
export interface Assessment {
  readonly blend: Blend;
  /** At each probe: the price, what the tolerance is relative to, and the error left by grid, box and dates. */
  readonly prices: Float64Array;
  readonly scales: Float64Array;
  readonly errors: Float64Array;
  /** Enough levels stand behind `errors` that they cannot all agree by luck. */
  readonly trusted: boolean;
  /** How the price at the spots moved at the last level, and at the one before. */
  readonly changes: readonly number[];
}

export function rungOf(problem: Problem, run: Run, probes: Points): Rung {
  return { run, held: heldAt(fieldsOf([{ run, weight: 1 }], !problem.region), probes) };
}

/** The powers of the time step in a Bermudan price's distance from the American one. */
export function ordersOf({ exercise, shape }: Contract): number[] {
  if (exercise?.times !== "always") return [];
  return shape.ridged() ? [0.5, 1] : [1];
}

/** Richardson's weights for the last of the rungs, which cancel as many of the orders as the rungs allow. */
export function weightsFor(problem: Problem, levels: readonly number[]): number[] {
  const counts = levels.map((level) => datesAt(problem, level));
  const distinct = counts.filter((count, rung) => count !== counts[rung + 1]).length;
  const orders = ordersOf(problem.contract).slice(0, distinct - 1);
  const steps = counts.slice(-orders.length - 1).map((count) => counts[counts.length - 1] / count);
  const system = matrix(
    steps.length,
    steps.length,
    Float64Array.from([0, ...orders].flatMap((order) => steps.map((step) => step ** order))),
  );
  return Array.from(
    solve(
      system,
      matrix(
        steps.length,
        1,
        Float64Array.from(steps, (_, row) => Number(row === 0)),
      ),
    ).data,
  );
}

/**
 * What the change from one level's result to the next says of the finer one's error, and what the change before it
 * says. Each factor is at least that of the slowest convergence seen: h³ for averaged kinks, the 3/2 power of the time
 * step after extrapolation, and h² with any sign for a kink that is not averaged.
 */
export function changeFactors(contract: Contract): readonly [last: number, before: number] {
  if (contract.exercise?.times === "always") return [0.75, 0.16];
  return isErratic(contract) ? [1.5, 0.6] : [1.25, 0.35];
}

/**
 * Whether some kink is not averaged, or only in part: that of exercise, one beside a wall, or one that may be anywhere.
 * Its error then depends on where it falls between the nodes.
 */
export function isErratic({ exercise, walls, shape }: Contract): boolean {
  return !!exercise || walls.length > 0 || shape.kinks.some(({ ratio, other }) => (ratio ?? other) === undefined);
}

export function assess(problem: Problem, rungs: readonly Rung[], probes: Points): Assessment {
  const { contract } = problem;
  const results = rungs
    .map((_, last) => blendOf(problem, rungs.slice(0, last + 1)))
    .slice(-3)
    .reverse();
  const [prices, ...earlier] = results.map(({ held }) => unflooredAt(contract, probes, held));
  const factors = changeFactors(contract);
  // Levels with the same dates, which a low `timeSteps` gives, say nothing of what more dates would add.
  const levels = rungs.map(({ run }) =>
    ordersOf(contract).length > 0 ? datesAt(problem, run.plan.level) : run.plan.level,
  );
  const distinct = new Set(levels).size;
  const trusted = distinct >= ordersOf(contract).length + 3;
  const changesAt = (probe: number): number[] =>
    earlier.map((values, back) => (earlier[back - 1] ?? prices)[probe] - values[probe]);
  // Beside a ridge the series in the time step sets in late. Until it does, its second term is as large as the error.
  const plainer =
    ordersOf(contract).length > 1 ? unflooredAt(contract, probes, blendOf(problem, rungs.slice(-2)).held) : prices;
  const errors = prices.map((price, probe) =>
    distinct === 1
      ? priceScale(price, contract)
      : Math.max(
          Math.abs(price - plainer[probe]),
          ...changesAt(probe).map((change, back) => Math.abs(change) * (trusted ? factors[back] : 2)),
        ),
  );
  const scales = prices.map((price) => Math.max(Math.abs(price), priceScale(prices[0], contract)));
  return { blend: results[0].blend, prices, scales, errors, trusted, changes: changesAt(0) };
}

function blendOf(problem: Problem, rungs: readonly Rung[]): { blend: Blend; held: Float64Array[] } {
  const weights = weightsFor(
    problem,
    rungs.map(({ run }) => run.plan.level),
  );
  const used = rungs.slice(-weights.length);
  const held = used[0].held.map((values, layer) => {
    const sum = new Float64Array(values.length);
    used.forEach((rung, place) => accumulate(sum, weights[place], rung.held[layer], sum.length));
    return sum;
  });
  return { blend: used.map(({ run }, place) => ({ run, weight: weights[place] })), held };
}

/** The largest of some absolute errors at the probes, each as a share of its scale. */
export function worstShare(errors: Float64Array, scales: Float64Array): number {
  return errors.reduce((worst, error, probe) => Math.max(worst, Math.abs(error) / scales[probe]), 0);
}

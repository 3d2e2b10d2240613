import { matrix, solve } from "@fullgrid/tt-core/linalg";
import type { Contract, Points } from "../../../contract/contract";
import { accumulate } from "../../../numerics/vectors";
import { priceScale, type Problem } from "../../engine";
import { continuationAt, unflooredAt } from "../../prices";
import { fieldsOf, type Extrapolation } from "../step/fields";
import { datesAt } from "../grid/resolution";
import type { Run } from "../step/run";

/** A run with every state's continuation value at the probes, the first of which is the spots. */
export interface Level {
  readonly run: Run;
  readonly continuation: readonly Float64Array[];
}

/** The finest result that a ladder of runs gives. */
export interface Assessment {
  readonly extrapolation: Extrapolation;
  /** At each probe: the price, what the tolerance is relative to, and the error left by grid, box and dates. */
  readonly prices: Float64Array;
  readonly scales: Float64Array;
  readonly errors: Float64Array;
  /** Enough levels stand behind `errors` that they cannot all agree by luck. */
  readonly trusted: boolean;
  /** How the price at the spots moved at the last level, and at the one before. */
  readonly changes: readonly number[];
}

export function levelOf(problem: Problem, run: Run, probes: Points): Level {
  return { run, continuation: continuationAt(fieldsOf([{ run, weight: 1 }], !problem.region), probes) };
}

/** The powers of the time step in a Bermudan price's distance from the American one. */
export function ordersOf({ exercise, shape }: Contract): number[] {
  if (exercise?.times !== "always") return [];
  return shape.ridged() ? [0.5, 1] : [1];
}

/** Richardson's weights for the last of the levels, which cancel as many of the orders as the levels allow. */
export function weightsFor(problem: Problem, indices: readonly number[]): number[] {
  const counts = indices.map((level) => datesAt(problem, level));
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
 * Whether some kink is not averaged, or only in part: that of exercise, one beside a barrier, or one that may be anywhere.
 * Its error then depends on where it falls between the nodes.
 */
export function isErratic({ exercise, barriers, shape }: Contract): boolean {
  return !!exercise || barriers.length > 0 || shape.kinks.some(({ ratio, other }) => (ratio ?? other) === undefined);
}

export function assess(problem: Problem, levels: readonly Level[], probes: Points): Assessment {
  const { contract } = problem;
  const results = levels
    .map((_, last) => extrapolationOf(problem, levels.slice(0, last + 1)))
    .slice(-3)
    .reverse();
  const [prices, ...earlier] = results.map(({ continuation }) => unflooredAt(contract, probes, continuation));
  const factors = changeFactors(contract);
  // Levels with the same dates, which a low `timeSteps` gives, say nothing of what more dates would add.
  const indices = levels.map(({ run }) =>
    ordersOf(contract).length > 0 ? datesAt(problem, run.plan.level) : run.plan.level,
  );
  const distinct = new Set(indices).size;
  const trusted = distinct >= ordersOf(contract).length + 3;
  const changesAt = (probe: number): number[] =>
    earlier.map((values, back) => (earlier[back - 1] ?? prices)[probe] - values[probe]);
  // Beside a ridge the series in the time step sets in late. Until it does, its second term is as large as the error.
  const plainer =
    ordersOf(contract).length > 1
      ? unflooredAt(contract, probes, extrapolationOf(problem, levels.slice(-2)).continuation)
      : prices;
  const errors = prices.map((price, probe) =>
    distinct === 1
      ? priceScale(price, contract)
      : Math.max(
          Math.abs(price - plainer[probe]),
          ...changesAt(probe).map((change, back) => Math.abs(change) * (trusted ? factors[back] : 2)),
        ),
  );
  const scales = prices.map((price) => Math.max(Math.abs(price), priceScale(prices[0], contract)));
  return { extrapolation: results[0].extrapolation, prices, scales, errors, trusted, changes: changesAt(0) };
}

function extrapolationOf(
  problem: Problem,
  levels: readonly Level[],
): { extrapolation: Extrapolation; continuation: Float64Array[] } {
  const weights = weightsFor(
    problem,
    levels.map(({ run }) => run.plan.level),
  );
  const used = levels.slice(-weights.length);
  const continuation = used[0].continuation.map((values, state) => {
    const sum = new Float64Array(values.length);
    used.forEach((rung, place) => accumulate(sum, weights[place], rung.continuation[state], sum.length));
    return sum;
  });
  return { extrapolation: used.map(({ run }, place) => ({ run, weight: weights[place] })), continuation };
}

/** The largest of some absolute errors at the probes, each as a share of its scale. */
export function worstShare(errors: Float64Array, scales: Float64Array): number {
  return errors.reduce((worst, error, probe) => Math.max(worst, Math.abs(error) / scales[probe]), 0);
}

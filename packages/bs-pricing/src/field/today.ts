import type { DiscountedContract } from "../contract/contract";
import type { Points } from "../contract/event";
import { indicesWhere, pickPoints } from "../contract/points";
import { countsToday, exerciseValuesOf, type Prices, valueToday } from "../contract/today";
import { type Derivatives, greekColumns } from "./derivatives";
import { differentiate } from "./differences";

/** A share this near a whole number is that number. Roundoff in a nudge leaves 1e-7 for each size of the price. */
const SHARE_NOISE = 1e-4;

/**
 * The deltas and gammas of today's prices, from those of each state's continuation value. Near a point, the price is
 * either a fixed sum plus some states' continuation value, or a formula of the spots alone (exercise, a rebate, a
 * redemption). `ended` lists the points of the second kind.
 */
export function derivativesToday(
  priced: DiscountedContract,
  points: Points,
  states: readonly Derivatives[],
  prices: Prices,
): { total: Derivatives; ended: number[] } {
  const [{ contract }, { count }] = [priced, points];
  const continuation = states.map((state) => state.value);
  const shares = states.map((_, state) => shareOf(state, priced, points, continuation, prices));
  const total = combine(states, shares);
  const ended = indicesWhere(count, (point) => shares.every((share) => share[point] === 0));
  const overwrite = (chosen: readonly number[], formula: (points: Points) => Float64Array): void => {
    if (chosen.length === 0) return;
    const exact = greekColumns(differentiate(formula, pickPoints(points, chosen), contract.size));
    greekColumns(total).forEach((column, at) => chosen.forEach((point, place) => (column[point] = exact[at][place])));
  };
  const [exercised, paid] = [1, 0].map((flag) => ended.filter((point) => (prices.exercise?.[point] ?? 0) === flag));
  const frozenFor = (moved: Points): readonly Float64Array[] =>
    pickPoints(
      { count, spots: continuation },
      Int32Array.from({ length: moved.count }, (_, at) => paid[at % paid.length]),
    ).spots;
  overwrite(exercised, (moved) => exerciseValuesOf(contract, moved));
  overwrite(paid, (moved) => valueToday(priced, moved, frozenFor(moved)));
  return { total, ended };
}

/** How many times each price holds the state's value. The contract is a black box, so this nudges the state and looks. */
export function shareOf(
  state: number,
  priced: DiscountedContract,
  points: Points,
  continuation: Float64Array[],
  prices: Prices,
): Float64Array {
  const { contract } = priced;
  if (contract.maturity === 0 || !countsToday(contract, state)) return new Float64Array(points.count);
  const nudge = 1e-9 * contract.size;
  const nudged = continuation[state].slice();
  for (let point = 0; point < points.count; point++) nudged[point] += nudge;
  const shares = valueToday(priced, points, continuation.with(state, nudged));
  for (let point = 0; point < points.count; point++) {
    const share = prices.exercise?.[point] ? 0 : (shares[point] - prices.price[point]) / nudge;
    shares[point] = Math.abs(share - Math.round(share)) < SHARE_NOISE ? Math.round(share) : share;
  }
  return shares;
}

/** Σ share · state. It takes over the first state's Greeks as its own. */
function combine(states: readonly Derivatives[], shares: readonly Float64Array[]): Derivatives {
  const total = { ...states[0], value: states[0].value.slice() };
  const [sums, ...others] = [total, ...states.slice(1)].map((state) => [state.value, ...greekColumns(state)]);
  const unusual = indicesWhere(total.value.length, (point) =>
    shares.some((share, state) => share[point] !== (state === 0 ? 1 : 0)),
  );
  sums.forEach((sum, at) => {
    for (const point of unusual) sum[point] = shares[0][point] === 0 ? 0 : shares[0][point] * sum[point];
    others.forEach((columns, other) => {
      for (const point of unusual) sum[point] += shares[other + 1][point] * columns[at][point];
    });
  });
  return total;
}

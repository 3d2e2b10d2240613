import { certainValues } from "../field/deterministic";
import type { Contract, Points } from "../contract/contract";
import type { Market } from "../market/market";
import { constantVols } from "../market/volatility/volatility";
import { greekColumns, zeroDerivatives, type Derivatives } from "../field/derivatives";
import { differentiate } from "./differences";
import { fieldDerivatives } from "../field/differentiate";
import { exerciseAdvice } from "./exercise";
import type { Moment } from "./snapshot";
import { indicesWhere, onePoint, pickPoints, swingsOf } from "../contract/points";
import type { PointValue } from "./surface";
import { countsToday, settle, type Prices } from "./values";

/** Greeks at a batch of points. */
export interface BatchGreeks {
  /** `delta[asset][point]`. */
  readonly delta: readonly Float64Array[];
  /** `gamma[i][j][point]`. `gamma[i][j]` and `gamma[j][i]` are one array. */
  readonly gamma: readonly (readonly Float64Array[])[];
  /** ∂V/∂t, a year. */
  readonly theta: Float64Array;
}

export interface Valuation extends Prices {
  readonly greeks: BatchGreeks;
}

/**
 * Prices with their Greeks. Near a point, the price is either a fixed sum plus some layers' value of holding on, or a
 * formula of the spots alone (exercise, a rebate, a redemption). The Greeks are those of whichever it is.
 */
export function valuationAt(moment: Moment, points: Points): Valuation {
  const [{ contract, market }, { count }] = [moment, points];
  const layers = heldDerivatives(moment, points);
  const held = layers.map((layer) => layer.value);
  const settled = settle(contract, points, held);
  const advice = exerciseAdvice(moment, points, settled);
  // Where exercise is needless, the price may still be the proceeds.
  const prices = {
    ...settled,
    exercise: settled.exercise?.map((flag, point) => flag | (advice?.[point] ?? 0)) ?? null,
  };
  const shares = layers.map((_, layer) => shareOf(layer, contract, points, held, prices));
  const total = combine(layers, shares);
  const theta = thetaOf(market, points, total);
  // Beside the exercise boundary gamma rings, and theta with it, past what is possible.
  if (cannotGainByTime(moment)) for (let point = 0; point < count; point++) theta[point] = Math.min(theta[point], 0);

  const ended = indicesWhere(count, (point) => shares.every((share) => share[point] === 0));
  const overwrite = (chosen: readonly number[], formula: (points: Points) => Float64Array): void => {
    if (chosen.length === 0) return;
    const exact = greekColumns(differentiate(formula, pickPoints(points, chosen), contract.size));
    greekColumns(total).forEach((column, at) => chosen.forEach((point, place) => (column[point] = exact[at][place])));
  };
  const [exercised, paid] = [1, 0].map((flag) => ended.filter((point) => (prices.exercise?.[point] ?? 0) === flag));
  const frozen = pickPoints({ count, spots: held }, paid).spots;
  overwrite(exercised, (moved) => proceedsOf(contract, moved));
  overwrite(paid, (moved) => settle(contract, moved, frozen).price);
  return { price: prices.price, exercise: advice, greeks: { delta: total.delta, gamma: total.gamma, theta } };
}

/** The value and Greeks in one scenario. @throws Error rather than return a number that is not finite. */
export function pointValueAt(moment: Moment, spots: readonly number[]): PointValue {
  const { price, exercise, greeks } = valuationAt(moment, onePoint(spots));
  const only = ([value]: Float64Array): number => {
    if (Number.isFinite(value)) return value + 0; // Adding zero turns -0 into 0.
    throw new Error(`The solver gave ${value} at the spots ${spots.join(", ")}. Try another solver.method.`);
  };
  return {
    price: only(price),
    delta: greeks.delta.map(only),
    gamma: greeks.gamma.map((row) => row.map(only)),
    theta: only(greeks.theta),
    exercise: exercise && exercise[0] === 1,
  };
}

/** With nothing else on the calendar, an American right that lasts longer is worth no less. */
function cannotGainByTime({ contract: { exercise, events, layers }, market }: Moment): boolean {
  return exercise?.times === "always" && events.length === 1 && layers === 1 && !!constantVols(market);
}

function heldDerivatives({ contract, market, fields }: Moment, points: Points): Derivatives[] {
  return Array.from({ length: contract.layers }, (_, layer) => {
    if (contract.maturity === 0 || !countsToday(contract, layer))
      return zeroDerivatives(points.spots.length, points.count);
    if (fields.length > 0) return fieldDerivatives(fields[layer], points);
    return differentiate((moved) => certainValues(contract, market, moved)[layer], points, contract.size);
  });
}

/** How many times each price holds the layer's value. The contract is a black box, so this nudges the layer and looks. */
function shareOf(
  layer: number,
  contract: Contract,
  points: Points,
  held: Float64Array[],
  prices: Prices,
): Float64Array {
  if (contract.maturity === 0) return new Float64Array(points.count);
  const nudge = 1e-9 * contract.size;
  const nudged = held[layer].slice();
  for (let point = 0; point < points.count; point++) nudged[point] += nudge;
  const shares = settle(contract, points, held.with(layer, nudged)).price;
  for (let point = 0; point < points.count; point++) {
    shares[point] = prices.exercise?.[point] ? 0 : Math.round((shares[point] - prices.price[point]) / nudge);
  }
  return shares;
}

/** Σ share · layer. It takes over the first layer's Greeks as its own. */
function combine(layers: readonly Derivatives[], shares: readonly Float64Array[]): Derivatives {
  const total = { ...layers[0], value: layers[0].value.slice() };
  const [sums, ...others] = [total, ...layers.slice(1)].map((layer) => [layer.value, ...greekColumns(layer)]);
  const unusual = indicesWhere(total.value.length, (point) =>
    shares.some((share, layer) => share[point] !== (layer === 0 ? 1 : 0)),
  );
  sums.forEach((sum, at) => {
    for (const point of unusual) sum[point] = shares[0][point] === 0 ? 0 : shares[0][point] * sum[point];
    others.forEach((columns, other) => {
      for (const point of unusual) sum[point] += shares[other + 1][point] * columns[at][point];
    });
  });
  return total;
}

function proceedsOf({ exercise }: Contract, points: Points): Float64Array {
  const proceeds = new Float64Array(points.count);
  exercise?.proceeds(points, proceeds);
  return proceeds;
}

// The Black-Scholes equation: Θ = rV − Σ (r − qᵢ) Sᵢ Δᵢ − ½ Σ ρᵢⱼ σᵢ σⱼ Sᵢ Sⱼ Γᵢⱼ.
function thetaOf(market: Market, { count, spots }: Points, { value, delta, gamma }: Derivatives): Float64Array {
  const theta = new Float64Array(count);
  for (let point = 0; point < count; point++) theta[point] = market.rate * value[point];
  spots.forEach((column, i) => {
    const drift = market.rate - market.dividends[i];
    for (let point = 0; point < count; point++) theta[point] -= drift * column[point] * delta[i][point];
  });
  const swings = swingsOf(market, { count, spots });
  for (let i = 0; i < spots.length; i++) {
    for (let j = i; j < spots.length; j++) {
      const [factor, first, second, column] = [
        i === j ? 0.5 : market.correlation[i][j],
        swings[i],
        swings[j],
        gamma[i][j],
      ];
      for (let point = 0; point < count; point++) theta[point] -= factor * first[point] * second[point] * column[point];
    }
  }
  return theta;
}

import { isAmerican } from "../contract/contract";
import type { Points } from "../contract/event";
import { onePoint } from "../contract/points";
import { type Prices, settle } from "../contract/today";
import { continuationDerivatives, continuationValues } from "../field/continuation";
import type { Derivatives } from "../field/derivatives";
import { type Feature, unlistedFeatures } from "../field/features";
import { motionAt } from "../field/motion";
import { derivativesToday, shareOf } from "../field/today";
import { exerciseAdvice } from "./exercise";
import type { Snapshot } from "./snapshot";
import type { PointValue } from "./surface";

/** Greeks at a batch of points. */
export interface BatchGreeks {
  /** `delta[asset][point]`. */
  readonly delta: readonly Float64Array[];
  /** `gamma[i][j][point]`. `gamma[i][j]` and `gamma[j][i]` are one array. */
  readonly gamma: readonly (readonly Float64Array[])[];
  /** ∂V/∂t, per year. */
  readonly theta: Float64Array;
}

const WITHOUT_CALENDAR: readonly Feature[] = [
  "early exercise",
  "American exercise",
  "continuous barriers",
  "continuous barriers on several assets",
  "continuous knock-outs with American exercise",
];

export interface Valuation extends Prices {
  readonly greeks: BatchGreeks;
}

/** Prices with their Greeks. */
export function valuationAt(snapshot: Snapshot, points: Points): Valuation {
  const { states, sided } = continuationDerivatives(snapshot, points);
  const continuation = states.map((state) => state.value);
  const settled = settle(snapshot, points, continuation);
  const advice = exerciseAdvice(snapshot, points, settled, sided);
  // Where exercise is needless, the price may still be the exercise value.
  const prices = {
    ...settled,
    exercise: settled.exercise?.map((flag, point) => flag | (advice?.[point] ?? 0)) ?? null,
  };
  const { total, ended } = derivativesToday(snapshot, points, states, prices);
  const theta = thetaOf(snapshot, points, total);
  for (const point of ended) theta[point] = 0;
  // Theta is next to zero beside the exercise boundary, so the solver's error could change its sign.
  if (cannotGainByTime(snapshot))
    for (let point = 0; point < points.count; point++) theta[point] = Math.min(theta[point], 0);
  return { price: prices.price, exercise: advice, greeks: { delta: total.delta, gamma: total.gamma, theta } };
}

/** The value and Greeks in one scenario. @throws Error rather than return a number that is not finite. */
export function pointValueAt(snapshot: Snapshot, spots: readonly number[]): PointValue {
  const { price, exercise, greeks } = valuationAt(snapshot, onePoint(spots));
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

/** How many times the price at the spots holds each state's continuation value. */
export function stateSharesAt(snapshot: Snapshot, spots: readonly number[]): number[] {
  const points = onePoint(spots);
  const continuation = continuationValues(snapshot, points).states;
  const prices = settle(snapshot, points, continuation);
  return continuation.map((_, state) => shareOf(state, snapshot, points, continuation, prices)[0]);
}

/** With nothing else on the calendar and constant coefficients, an American right that lasts longer is worth no less. */
function cannotGainByTime(snapshot: Snapshot): boolean {
  return isAmerican(snapshot.contract) && unlistedFeatures(snapshot, WITHOUT_CALENDAR).length === 0;
}

// The Black-Scholes equation: Θ = (r + spread) V − Σ μᵢ Sᵢ Δᵢ − ½ Σ ρᵢⱼ σᵢ σⱼ Sᵢ Sⱼ Γᵢⱼ.
function thetaOf(
  { model, contract }: Snapshot,
  { count, spots }: Points,
  { value, delta, gamma }: Derivatives,
): Float64Array {
  const [theta, rate] = [new Float64Array(count), model.rate(0, 0) + (contract.creditSpread ?? 0)];
  for (let point = 0; point < count; point++) theta[point] = rate * value[point];
  const { absoluteVols, drifts } = motionAt(model, { count, spots });
  drifts.forEach((drift, i) => {
    for (let point = 0; point < count; point++) theta[point] -= drift[point] * delta[i][point];
  });
  for (let i = 0; i < spots.length; i++) {
    for (let j = i; j < spots.length; j++) {
      const [factor, first, second, column] = [
        i === j ? 0.5 : model.correlation[i][j],
        absoluteVols[i],
        absoluteVols[j],
        gamma[i][j],
      ];
      for (let point = 0; point < count; point++) theta[point] -= factor * first[point] * second[point] * column[point];
    }
  }
  return theta;
}

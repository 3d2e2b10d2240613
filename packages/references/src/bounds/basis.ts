import { regressorOf } from "../numerics/regression";
import type { Option, Problem } from "../problem/problem";
import { typicalVols } from "../problem/volatility";

/** The functions of the spots on which the continuation value is regressed. The array is reused between calls. */
export type Basis = (logSpots: Float64Array, exerciseValue: number) => Float64Array;

/** Beyond this many assets, the others count only through the exercise value. */
const MAX_ASSETS = 10;

/**
 * A cubic in the exercise value, and each asset with its square and its product with the exercise value. For the least
 * or greatest of several assets, also how close the next two are to the leader.
 */
export function basisOf({ model, claim, size }: Problem<Option>): Basis {
  const { payoff, maturity } = claim;
  const assets = model.spots.length;
  const ranked = payoff.kind === "min" || payoff.kind === "max";
  const deviation = Math.min(1, Math.max(...typicalVols(model, maturity)) * Math.sqrt(maturity)) || 1;
  const own = Math.min(assets, MAX_ASSETS);
  const leaders = ranked ? Math.min(assets, 3) : 0;
  const terms = new Float64Array(4 + 3 * own + 4 * Math.max(0, leaders - 1));
  const levels = new Float64Array(assets);
  const logStart = model.spots.map(Math.log);
  return (logSpots, exerciseValue) => {
    const gain = exerciseValue / (size * deviation);
    let n = 0;
    for (let power = 1; n < 4; power *= gain) terms[n++] = power;
    for (let i = 0; i < own; i++) {
      const move = regressorOf(logSpots[i] - logStart[i], deviation);
      terms[n++] = move;
      terms[n++] = move * move;
      terms[n++] = move * gain;
    }
    if (!ranked) return terms;
    const side = payoff.kind === "max" ? -1 : 1;
    for (let i = 0; i < assets; i++)
      levels[i] = (side * payoff.weights[i] * Math.exp(logSpots[i])) / (size * deviation);
    levels.sort();
    for (let rank = 1; rank < leaders; rank++) {
      const closeness = 1 / (1 + 2 * (levels[rank] - levels[0])) ** 2;
      terms[n++] = closeness;
      terms[n++] = closeness * closeness;
      terms[n++] = closeness * gain;
      terms[n++] = levels[rank];
    }
    return terms;
  };
}

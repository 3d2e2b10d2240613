import { exerciseValuesOf } from "../../contract/today";
import type { ContractInModel } from "../../field/features";
import { pointsAt } from "./line";
import { RIDGE_SEARCH } from "./tuning";

/**
 * The log-spots in a range at which the exercise value jumps or has a concave kink, the sharpest first. The holder
 * exercises exactly there, so a grid that misses one converges only in proportion to its step.
 */
export function ridgesOf(priced: ContractInModel, lowest: number, highest: number): number[] {
  if (!priced.contract.shape.ridged()) return [];
  const { points, most } = RIDGE_SEARCH;
  const step = (highest - lowest) / points;
  const places = Float64Array.from({ length: points + 1 }, (_, point) => lowest + point * step);
  const bends = bendsAt(priced, places, step);
  const roundoff = 1e-12 * priced.contract.size;
  return [...bends.keys()]
    .filter((at) => bends[at] > roundoff && bends[at] > (bends[at - 1] ?? 0) && bends[at] >= (bends[at + 1] ?? 0))
    .sort((a, b) => bends[b] - bends[a])
    .slice(0, most)
    .flatMap((at) => located(priced, places[at], step, bends[at]) ?? []);
}

/** Follows the largest bend as the step halves. Nothing, if it fades as a smooth curve's does. */
function located(priced: ContractInModel, start: number, firstStep: number, firstBend: number): number | undefined {
  const { finest, decisive, kept } = RIDGE_SEARCH;
  let place = start;
  for (let [step, halving] = [firstStep / 2, 1]; step > finest; step /= 2, halving++) {
    const candidates = Float64Array.from([0, -1, 1, -2, 2], (steps) => place + steps * step);
    const bends = bendsAt(priced, candidates, step);
    const largest = Math.max(...bends);
    if (halving === decisive && largest < kept * firstBend) return undefined;
    place = candidates[bends.indexOf(largest)];
  }
  return place;
}

/** Twice the height of the exercise value above its chord. */
function bendsAt(priced: ContractInModel, places: Float64Array, step: number): Float64Array {
  const [below, middle, above] = [-step, 0, step].map((move) => {
    const moved = places.map((place) => place + move);
    return exerciseValuesOf(priced.contract, pointsAt(priced, moved));
  });
  return middle.map((value, at) => 2 * value - below[at] - above[at]);
}

// Where the vols are next to zero, a grid's steps are so small that a second difference on it is all roundoff. But there the
// Greeks are those of the value along the forwards, at every point that no kink is near.
import { isAmerican } from "../contract/contract";
import type { Points } from "../contract/event";
import { indicesWhere } from "../contract/points";
import { exerciseValuesOf } from "../contract/today";
import { raise } from "../numerics/vectors";
import type { Derivatives } from "./derivatives";
import { canFollowForwards, dateCountOf, deterministicValues } from "./deterministic";
import { differentiate, moveOf, roundoffIn, valuesAfter } from "./differences";
import type { ContractInModel } from "./features";

/** Up to this σ√T, diffusion changes a smooth value's Greeks by about 1e-5 of themselves. */
const MOST_DEVIATION = 3e-3;
/**
 * Where kinks are looked for, in deviations. One beyond the last adds 1e-14 of the gamma that it has at the money. The
 * others find a pair that cancel further out, such as a strike and a barrier.
 */
const KINK_DEVIATIONS = [0.1, 0.5, 1, 2, 3, 5, 8];
/** These keep a kink under the point clear of roundoff, and the spots positive. */
const [LEAST_DEVIATION, MOST_STEP] = [1e-11, 0.5];
/** A change of slope counts as a kink from this share of the contract's size per spot. */
const LEAST_KINK = 1e-3;
/** A step in a spot moves the best time to exercise across this many dates, or their spacing would show in gamma. */
const DATES_PER_STEP = 16;

/** A state's continuation value and Greeks if every spot followed its forward. */
export function derivativesAlongForwards(priced: ContractInModel, points: Points, state: number): Derivatives {
  const { contract, model } = priced;
  const drift = Math.max(...model.spots.map((_, asset) => Math.abs(model.carry(asset, 0, contract.maturity))));
  const step = isAmerican(contract) ? (DATES_PER_STEP * drift * contract.maturity) / dateCountOf(priced) : 0;
  return differentiate((moved) => deterministicValues(priced, moved)[state], points, contract.size, step);
}

/** Whether diffusion matters only beside a kink. */
export function isNearlyDeterministic(priced: ContractInModel): boolean {
  return Math.max(...deviationsOf(priced)) <= MOST_DEVIATION && canFollowForwards(priced);
}

/** The points at which a state's value along the forwards, as given, has no kink or jump within the reach of diffusion. */
export function smoothPoints(priced: ContractInModel, points: Points, state: number, { gamma }: Derivatives): number[] {
  const [{ contract }, { size }, deviations] = [priced, priced.contract, deviationsOf(priced)];
  // The assets may all move toward a kink together, so each is moved as far as all of them could.
  const deviation = Math.max(
    deviations.reduce((sum, own) => sum + own),
    LEAST_DEVIATION,
  );
  const steps = KINK_DEVIATIONS.map((count) => Math.min(count * deviation, MOST_STEP));
  const moves = steps.flatMap((step) => deviations.flatMap((_, i) => [moveOf(step, i), moveOf(-step, i)]));
  const valueAt = (own: Points): Float64Array => {
    const values = deterministicValues(priced, own)[state];
    // Today's right has a kink of its own, which the first date after today may be too late to show.
    if (isAmerican(contract) && contract.exercise?.state === state)
      raise(values, 1, exerciseValuesOf(contract, own), own.count);
    return values;
  };
  const [value, moved] = [valueAt(points), valuesAfter(valueAt, points, moves)];
  const isSmooth = (point: number, step: number, i: number, at: number): boolean => {
    const bend = moved[2 * at][point] + moved[2 * at + 1][point] - 2 * value[point];
    const unexplained = Math.abs(bend - gamma[i][i][point] * (step * points.spots[i][point]) ** 2);
    return unexplained <= (LEAST_KINK * step * size) / deviations.length + roundoffIn(value[point], size);
  };
  return indicesWhere(points.count, (point) =>
    steps.every((step, k) => deviations.every((_, i) => isSmooth(point, step, i, k * deviations.length + i))),
  );
}

/** The most that each asset's σ√T can be. Zero for one that does not matter. */
function deviationsOf({ contract: { shape, maturity }, model }: ContractInModel): number[] {
  return model.vols.map((vol, asset) => (shape.uses[asset] ? vol.range()[1] * Math.sqrt(maturity) : 0));
}

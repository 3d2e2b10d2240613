import type { Kink } from "../../../contract/contract";
import { layerMarginOf } from "../../../field/exercise/layer";
import { rateIntervals } from "../../../model/model";
import type { Problem } from "../../engine";
import type { Corridor } from "../barriers/corridor";
import {
  FAR_KINK,
  FOLD,
  MOST_FEATURES,
  NEIGHBOURHOOD,
  RIDGE,
  SLOPE_SAMPLES,
  THIN_LAYER,
  TYPICAL_DEVIATION,
} from "../tuning";
import type { Frame } from "./frame";
import { foldedAxes, levelSamples } from "./level-samples";
import { nearRidgesOf } from "./near-ridge";
import { thinLayerOf } from "./thin-layer";

/** What one axis of the frame must cover and resolve, in its own coordinate. */
export interface AxisScales {
  /** How far today's region reaches from the origin. */
  readonly extent: number;
  /** How much further today's field must reach, for the Greeks beside an American exercise boundary. */
  readonly margin: number;
  /** The deviation of the starting points that the approximation serves. */
  readonly spread: number;
  /** The distance over which the contract's kinks, smoothed until maturity, change the value. */
  readonly feature: number;
  /** Whether the payoff's kink folds back across this axis, after it has crossed the first. */
  readonly folded: boolean;
}

export function axisScalesOf(
  problem: Problem,
  frame: Frame,
  origin: readonly number[],
  corridor?: Corridor,
): AxisScales[] {
  const { region, contract, model } = problem;
  const halves = origin.map((centre, asset) => (region ? Math.log(region.upper[asset]) - centre : 0));
  const moves = frame.projection.map((row) => row.map((entry, asset) => Math.abs(entry) * halves[asset]));
  const deviations = frame.variances.map((variance) => Math.sqrt(variance * contract.maturity));
  const typical = Math.min(Math.max(...deviations, TYPICAL_DEVIATION.least), TYPICAL_DEVIATION.most);
  const ranges = deviations.map((deviation, axis) =>
    Math.hypot(deviation, NEIGHBOURHOOD.most * typical, ...moves[axis]),
  );

  // A sharpness is how many of its own smoothing lengths a kink moves for a unit of each axis.
  const lengthOf = (slopes: ArrayLike<number>, distance: number): number => {
    let variance = 0;
    for (let axis = 0; axis < slopes.length; axis++) variance += (slopes[axis] * deviations[axis]) ** 2;
    return Math.max(Math.sqrt(variance), distance / FAR_KINK, 1e-150);
  };
  const curved = levelSamples(problem, frame, origin, ranges, SLOPE_SAMPLES).map(({ slopes }) => {
    const length = lengthOf(slopes, 0);
    return slopes.map((slope) => Math.abs(slope) / length);
  });
  const folded = foldedAxes(problem, frame, origin, deviations);
  // The mean path is straight between changes of the rate.
  const turns = [0, ...rateIntervals(model, contract.maturity).map(([, end]) => end)];
  const meanPath = turns.map((time) => origin.map((_, asset) => model.carry(asset, 0, time) * time));
  // There is a kink for every pair of assets, so this keeps only the sharpest for each axis.
  const [flat, slopes] = [0, 1].map(() => new Float64Array(deviations.length));
  for (const kink of contract.shape.kinks) {
    for (let axis = 0; axis < slopes.length; axis++) slopes[axis] = across(kink, frame.directions[axis]);
    const length = lengthOf(slopes, Math.min(distanceTo(kink, meanPath, origin, halves), FAR_KINK * typical));
    for (let axis = 0; axis < slopes.length; axis++) flat[axis] = Math.max(flat[axis], Math.abs(slopes[axis]) / length);
  }
  const horizon = thinLayerOf(problem)?.horizon ?? Infinity;
  const early = Math.min(typical, Math.max(Math.sqrt(Math.max(...frame.variances) * horizon), THIN_LAYER.least));
  const clearOfRidge = RIDGE.spread * (nearRidgesOf(problem)?.gap ?? Infinity);
  return deviations.map((deviation, axis) => {
    const typicalSharpness = Math.sqrt(
      curved.reduce((sum, sharpnesses) => sum + sharpnesses[axis] ** 2 / curved.length, 0),
    );
    const levelSharpness = Math.max(typicalSharpness, folded[axis] ? FOLD.cosine / deviation : 0);
    const feature = 1 / Math.max(flat[axis], levelSharpness);
    const spread = Math.max(
      Math.hypot(...moves[axis]),
      Math.min(
        NEIGHBOURHOOD.most * early,
        Math.max(Math.min(NEIGHBOURHOOD.ofFeature * feature, clearOfRidge), NEIGHBOURHOOD.least * early),
      ),
    );
    const range = Math.hypot(spread, deviation);
    // Even a far barrier gets even nodes, which are all that it can act on.
    const barrierLength = corridor && axis === 0 ? Math.min(range, corridor.boundaryLayer) : Infinity;
    return {
      extent: moves[axis].reduce((sum, move) => sum + move),
      margin: layerMarginOf(problem, problem.settings.tolerance) * Math.sqrt(frame.variances[axis]),
      spread,
      folded: axis > 0 && folded[axis],
      feature: Math.min(Math.max(feature, range / MOST_FEATURES), barrierLength),
    };
  });
}

function across({ asset, other }: Kink, move: readonly number[]): number {
  return move[asset] - (other === undefined ? 0 : move[other]);
}

/** How near, in log-spot, the mean path from anywhere in the region comes to a kink. */
function distanceTo(
  kink: Kink,
  meanPath: readonly (readonly number[])[],
  origin: readonly number[],
  halves: readonly number[],
): number {
  if (kink.ratio === undefined) return 0;
  const gap = across(kink, origin) - Math.log(kink.ratio);
  if (!Number.isFinite(gap)) return Infinity;
  const gaps = meanPath.map((moves) => gap + across(kink, moves));
  const slack = halves[kink.asset] + (kink.other === undefined ? 0 : halves[kink.other]);
  return Math.max(Math.min(...gaps) - slack, -Math.max(...gaps) - slack, 0);
}

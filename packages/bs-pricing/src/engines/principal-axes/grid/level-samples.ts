import { createRandom } from "@fullgrid/tt-core";
import { pointsOf } from "../../../contract/points";
import { lastPaymentsOf } from "../../../contract/today";
import { fillNormal } from "../../../numerics/normal";
import { dot } from "../../../numerics/vectors";
import type { Problem } from "../../engine";
import { FOLD } from "../tuning";
import type { Frame } from "./frame";

interface LevelSample {
  readonly spots: readonly number[];
  /** The coordinate on the first axis. */
  readonly first: number;
  /** Of the payoff's level, along each axis. */
  readonly slopes: readonly number[];
}

/** Points about the forwards, with the given deviation on each axis. None, if the payoff has no one level. */
export function levelSamples(
  { contract, model }: Problem,
  frame: Frame,
  origin: readonly number[],
  deviations: readonly number[],
  count: number,
): LevelSample[] {
  const { gradient } = contract.shape;
  if (!gradient) return [];
  const random = createRandom(1);
  const forwards = origin.map((centre, asset) => centre + model.carry(asset, 0, contract.maturity) * contract.maturity);
  return Array.from({ length: count }, () => {
    const point = fillNormal(new Float64Array(deviations.length), random).map((draw, axis) => draw * deviations[axis]);
    const move = (asset: number): number =>
      frame.directions.reduce((sum, direction, axis) => sum + direction[asset] * point[axis], 0);
    const spots = forwards.map((forward, asset) => Math.exp(forward + move(asset)));
    const slopes = gradient(spots);
    return { spots, first: point[0], slopes: frame.directions.map((direction) => dot(direction, slopes)) };
  });
}

/**
 * Which axes the kink turns to face. Under unequal or opposed vols a basket stops falling along the first axis, and there
 * its kink folds back across another. Few paths go there, so that axis looks smooth; but polynomials converge on it
 * slowly and in waves, and several levels may agree on a wrong price.
 */
export function foldedAxes(
  problem: Problem,
  frame: Frame,
  origin: readonly number[],
  deviations: readonly number[],
): boolean[] {
  const count = Math.min(FOLD.samples, Math.ceil(FOLD.work / origin.length ** 2));
  const widened = deviations.map((deviation) => FOLD.widening * deviation);
  const drawn = levelSamples(problem, frame, origin, widened, count);
  if (drawn.length === 0) return deviations.map(() => false);
  const samples = [...drawn, ...drawn.flatMap((sample) => onFold(problem, frame, sample, deviations[0]) ?? [])];
  const payments = lastPaymentsOf(problem, pointsOf(samples.map(({ spots }) => spots)))[problem.contract.states - 1];
  const cosines = samples.map(({ slopes }) => {
    const changes = slopes.map((slope, axis) => Math.abs(slope) * deviations[axis]);
    const length = Math.hypot(...changes);
    return changes.map((change) => change / length);
  });
  // An option's kink is where it starts to pay. Of any other, the place is not known.
  const showsKink = payments.includes(0);
  return deviations.map((_, axis) => {
    const facing = payments.filter((_, sample) => cosines[sample][axis] > FOLD.cosine);
    return facing.some((payment) => payment !== 0) && (!showsKink || facing.includes(0));
  });
}

/** The sample moved along the first axis to where the level turns, if paths reach that. A fold is too thin to hit by chance. */
function onFold(
  { contract }: Problem,
  { directions }: Frame,
  sample: LevelSample,
  deviation: number,
): LevelSample | undefined {
  const spotsAt = (first: number): number[] =>
    sample.spots.map((spot, asset) => spot * Math.exp((first - sample.first) * directions[0][asset]));
  const slopesAt = (first: number): number[] => contract.shape.gradient?.(spotsAt(first)) ?? [];
  const rises = (first: number): boolean => dot(directions[0], slopesAt(first)) > 0;
  let [low, high] = [-FOLD.reach * deviation, FOLD.reach * deviation];
  const risesAtLow = rises(low);
  if (risesAtLow === rises(high)) return undefined;
  for (let halving = 0; halving < FOLD.halvings; halving++) {
    const middle = (low + high) / 2;
    if (rises(middle) === risesAtLow) low = middle;
    else high = middle;
  }
  const slopes = slopesAt(low);
  return { spots: spotsAt(low), first: low, slopes: directions.map((direction) => dot(direction, slopes)) };
}

// Where the exercise value drifts by far more than it diffuses, an American holder's choice is made on scales that the
// usual dates and nodes do not see, and every level of refinement agrees on a wrong price.
import { isAmerican } from "../../contract/contract";
import { pointsOf } from "../../contract/points";
import { exerciseValuesOf } from "../../contract/today";
import { dot, largestSize } from "../../numerics/vectors";
import type { GreekErrors, Problem } from "../engine";
import { deliversAmerican } from "./knock-in";

/** By an estimate's third level, each of the first level's steps has been cut into this many. */
const CUTS = 4;
/** The most dates that the first level gains. Graded ones then span nine decades. */
const MOST_DATES = 32;
/** The layer's share of the value falls by e with each height from it, and beyond this many it is roundoff. */
const HEIGHTS = 25;
/** The share of a spot over which slopes are read. */
const NUDGE = 1e-7;

/** If the exercise value drifts down, all the time value lies this near to where it is zero, as for a perpetual put. */
export interface DriftLayer {
  /** The years in which the drift carries the paths out of it: (vol / drift)². */
  readonly duration: number;
  /** Its width in each log-spot, which for one asset is vol² / (2 × drift). */
  readonly widths: readonly number[];
  /** The absolute errors at the spots of a run that misses it altogether. */
  readonly missed: GreekErrors & { readonly price: number };
  /** Whether the dates are close enough for it. */
  readonly isDated: boolean;
}

export interface DriftNeeds {
  /** Exercise dates that the first level must have. */
  readonly dates: readonly number[];
  readonly layer?: DriftLayer;
}

/** What the drift of an American contract's exercise value asks of a run. Nothing, at ordinary vols. */
export function driftNeedsOf(problem: Problem): DriftNeeds {
  const { contract, model, region } = problem;
  if (!isAmerican(contract)) return { dates: [] };
  const { maturity } = contract;
  const { value, slopes, drift, trend } = motionOf(problem);
  const deviations = Math.abs(trend) * Math.sqrt(maturity);
  if (!(deviations > 1)) return { dates: [] };
  const evenDates = (wanted: number): number[] => {
    const count = Math.min(Math.floor(wanted / CUTS), MOST_DATES);
    return Array.from({ length: count - 1 }, (_, date) => (maturity * (date + 1)) / count);
  };
  // If it drifts up, the best date to exercise is all but known, to within the life over `deviations`.
  if (trend > 0) return { dates: evenDates(deviations) };

  const duration = 1 / trend ** 2;
  const height = (Math.abs(drift) * duration) / 2;
  // A knock-in meets the layer whenever it is knocked, and wherever the spots are now.
  const isKnockIn = deliversAmerican(contract);
  const heights = region || isKnockIn ? 0 : Math.abs(value) / height;
  if (!(height > 0 && heights < HEIGHTS)) return { dates: [] };

  const [share, steepest] = [Math.min(Math.exp(1 - heights), 1), largestSize(slopes)];
  const graded = Array.from({ length: MOST_DATES }, (_, date) => duration * 2 ** (date - 1));
  return {
    dates: isKnockIn ? evenDates(deviations ** 2) : graded.filter((time) => time < maturity / CUTS),
    layer: {
      duration,
      widths: slopes.map((slope, asset) => height / Math.abs(slope * model.spots[asset])),
      missed: { price: share * height, delta: share * steepest, gamma: (share * steepest ** 2) / height },
      isDated: !isKnockIn || deviations ** 2 <= CUTS * MOST_DATES,
    },
  };
}

/** The exercise value at the spots, its deltas, its drift, and that over its vol. To first order, so that a tie adds nothing. */
function motionOf({ contract, model }: Problem): { value: number; slopes: number[]; drift: number; trend: number } {
  const { spots } = model;
  const moved = [1, -1].flatMap((sign) => spots.map((spot, asset) => spots.with(asset, spot * (1 + sign * NUDGE))));
  const [value, ...values] = exerciseValuesOf(contract, pointsOf([spots, ...moved]));
  const inLogs = spots.map((_, asset) => (values[asset] - values[spots.length + asset]) / (2 * NUDGE));
  const carries = spots.map((_, asset) => model.carry(asset, 0, 0));
  const loads = model.covariance(0, 0).map((row) => dot(row, inLogs));
  const drift = dot(inLogs, carries);
  return {
    value,
    slopes: inLogs.map((slope, asset) => slope / spots[asset]),
    drift,
    trend: drift / Math.sqrt(dot(inLogs, loads)),
  };
}

/** How many standard deviations an asset's carry covers over the contract's life. */
export function driftDeviationsOf({ contract: { maturity }, model }: Problem, asset: number): number {
  return Math.abs(model.carry(asset, 0, maturity)) * Math.sqrt(maturity / model.covariance(0, maturity)[asset][asset]);
}

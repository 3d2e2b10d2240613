import type { Market } from "../../../market/market";
import type { Problem } from "../../engine";
import {
  covarianceIn,
  dot,
  eigenFrame,
  framesLedBy,
  levelFrame,
  symmetricFrame,
  transported,
  type Covariance,
  type Frame,
} from "./frame";
import { axisScalesOf, type AxisScales } from "./scales";
import { corridorOf, type Corridor } from "../barriers/corridor";

/** A drift of the paths towards where the value comes from: the density times exp(slopes · y), normalized. */
export interface MeasureChange {
  readonly share: number;
  readonly slopes: readonly number[];
}

/** A problem seen in one frame. The log-spots at time t are `origin + drift·t + Σ directions[k]·yₖ`. */
export interface Geometry {
  /** Its vectors span all assets; those on which the contract does not depend have zeros. */
  readonly frame: Frame;
  readonly origin: readonly number[];
  readonly drift: readonly number[];
  readonly rate: number;
  /** With continuous barriers. Its coordinate is that of the first axis, plus its drift times t. */
  readonly corridor?: Corridor;
  readonly axisScales: readonly AxisScales[];
  /** The first is no change of measure at all. */
  readonly measures: readonly MeasureChange[];
  /** The same geometry under a slightly different market. */
  readonly under: (market: Market) => Geometry;
}

/** The frames worth trying for a problem. */
export function geometriesOf(problem: Problem): Geometry[] {
  const { market, contract } = problem;
  const used = usedAssets(problem);
  const covariance = among(used, market);
  const forwards = market.spots.map(
    (spot, i) => spot * Math.exp((market.rate - market.dividends[i]) * contract.maturity),
  );
  const slopes = contract.shape.gradient?.(forwards);
  const gradient = slopes && used.map((asset) => slopes[asset]);
  const { kinks } = contract.shape;
  const watched = (contract.barriers.at(0) ?? kinks.at(0))?.asset ?? -1;
  const leader = used.indexOf(watched);
  const kinked = kinks.some(({ asset, other }) => asset !== watched || other !== undefined);
  const led = (): Frame[] =>
    framesLedBy(covariance, leader, (left) => framesFor(left, gradient?.toSpliced(leader, 1), kinked));
  // Barriers need their asset alone on the first axis. Discrete barriers on one asset then have rank one.
  const mayLead = leader >= 0 && used.length > 1 && !kinked && covariance[leader][leader] > 0;
  const frames =
    contract.barriers.length > 0
      ? led()
      : [...framesFor(covariance, gradient, kinks.length > 0), ...(mayLead ? led() : [])];
  return frames.map((frame) => geometryOf(problem, frame));
}

/** `kinked` says that there are kinks besides that of the level with the given gradient. */
function framesFor(covariance: Covariance, gradient: readonly number[] | undefined, kinked: boolean): Frame[] {
  const level = gradient && levelFrame(covariance, gradient);
  const aligned = covariance.length === 1 || (level !== undefined && !kinked);
  const symmetric = aligned ? undefined : symmetricFrame(covariance);
  return [...(symmetric ? [symmetric] : []), level ?? eigenFrame(covariance)];
}

function usedAssets({ contract }: Problem): number[] {
  const used = contract.shape.uses.flatMap((uses, asset) => (uses ? [asset] : []));
  return used.length > 0 ? used : [0];
}

function among(used: readonly number[], market: Market): number[][] {
  const covariance = covarianceIn(market);
  return used.map((i) => used.map((j) => covariance[i][j]));
}

function geometryOf(problem: Problem, compact: Frame): Geometry {
  const { market, region } = problem;
  const used = usedAssets(problem);
  const widen = (rows: Frame["directions"]): number[][] =>
    rows.map((row) => market.spots.map((_, asset) => row[used.indexOf(asset)] ?? 0));
  const widened = ({ directions, variances, projection }: Frame): Frame => ({
    directions: widen(directions),
    variances,
    projection: widen(projection),
  });
  const origin = market.spots.map((spot, i) =>
    Math.log(region ? Math.sqrt(region.lower[i]) * Math.sqrt(region.upper[i]) : spot),
  );
  const frame = widened(compact);
  const { barriers } = problem.contract;
  const dynamics = (other: Market): Pick<Geometry, "drift" | "rate" | "corridor"> => ({
    drift: covarianceIn(other).map((row, i) => other.rate - other.dividends[i] - row[i] / 2),
    rate: other.rate,
    corridor:
      barriers.length > 0
        ? corridorOf(barriers, other, origin[barriers[0].asset], frame.directions[0][barriers[0].asset])
        : undefined,
  });
  const fixed = {
    origin,
    axisScales: axisScalesOf(problem, frame, origin, dynamics(market).corridor),
    measures: measureChangesOf(problem, frame),
  };
  const under = (other: Market): Geometry => ({
    ...fixed,
    ...dynamics(other),
    frame: widened(transported(compact, among(used, other))),
    under,
  });
  return { ...fixed, ...dynamics(market), frame, under };
}

/** A payoff that grows like a spot takes its value from paths that drift as they do with that spot as numeraire. */
function measureChangesOf({ contract, market }: Problem, frame: Frame): MeasureChange[] {
  const forwards = market.spots.map(
    (spot, i) => Math.log(spot) + (market.rate - market.dividends[i]) * contract.maturity,
  );
  const terms = contract.shape.growth
    .map(({ scale, powers }) => ({
      share: scale * Math.exp(dot(powers, forwards)),
      slopes: frame.directions.map((direction) => dot(direction, powers)),
    }))
    .filter(
      ({ share, slopes }) =>
        share > 0 &&
        contract.maturity *
          dot(
            frame.variances,
            slopes.map((slope) => slope * slope),
          ) >
          0.1,
    );
  const total = terms.reduce((sum, { share }) => sum + share, 0);
  const unshifted = terms.length > 0 ? 1 / 3 : 1;
  return [
    { share: unshifted, slopes: frame.variances.map(() => 0) },
    ...terms.map(({ share, slopes }) => ({ share: ((1 - unshifted) * share) / total, slopes })),
  ];
}

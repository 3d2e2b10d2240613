import { createRandom } from "@fullgrid/tt-core";
import type { Market } from "../../market/market";
import type { Problem } from "../engine";
import { covarianceIn, dot, eigenFrame, levelFrame, symmetricFrame, transported, type Frame } from "./frame";
import { fillNormal } from "./normal";

/** What one axis of the frame must cover and resolve, in its own coordinate. */
export interface AxisNeeds {
  /** How far today's region reaches from the origin. */
  readonly extent: number;
  /** The deviation of the starting points that the approximation serves. */
  readonly spread: number;
  /** The distance over which the contract's kinks, smoothed until maturity, change the value. */
  readonly feature: number;
}

/** A drift of the paths towards where the value comes from: the density times exp(slopes · y), normalized. */
export interface Tilt {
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
  readonly needs: readonly AxisNeeds[];
  /** The first is no tilt at all. */
  readonly tilts: readonly Tilt[];
  /** The first axis crosses the contract's kinks, and the others run nearly along them. */
  readonly aligned: boolean;
  /** The same geometry under a slightly different market. */
  readonly under: (market: Market) => Geometry;
}

// Even a price at the spots alone is fitted over a neighbourhood, as a share of a deviation, for the Greeks' sake.
const NEIGHBOURHOOD = 0.2;

/** The frames worth trying for a problem. */
export function geometriesOf(problem: Problem): Geometry[] {
  const { market, contract } = problem;
  const used = usedAssets(problem);
  const covariance = among(used, market);
  const forwards = market.spots.map(
    (spot, i) => spot * Math.exp((market.rate - market.dividends[i]) * contract.maturity),
  );
  const gradient = contract.shape.gradient?.(forwards);
  const level =
    gradient &&
    levelFrame(
      covariance,
      used.map((asset) => gradient[asset]),
    );
  if (level) return [geometryOf(problem, level, true)];
  const frames = used.length === 1 ? [eigenFrame(covariance)] : [symmetricFrame(covariance), eigenFrame(covariance)];
  return frames.flatMap((frame) => (frame ? [geometryOf(problem, frame, used.length === 1)] : []));
}

function usedAssets({ contract }: Problem): number[] {
  const used = contract.shape.uses.flatMap((uses, asset) => (uses ? [asset] : []));
  return used.length > 0 ? used : [0];
}

function among(used: readonly number[], market: Market): number[][] {
  const covariance = covarianceIn(market);
  return used.map((i) => used.map((j) => covariance[i][j]));
}

function geometryOf(problem: Problem, compact: Frame, aligned: boolean): Geometry {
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
  const fixed = { origin, aligned, needs: needsOf(problem, frame, origin, aligned), tilts: tiltsOf(problem, frame) };
  const dynamics = (other: Market): Pick<Geometry, "drift" | "rate"> => ({
    drift: covarianceIn(other).map((row, i) => other.rate - other.dividends[i] - row[i] / 2),
    rate: other.rate,
  });
  const under = (other: Market): Geometry => ({
    ...fixed,
    ...dynamics(other),
    frame: widened(transported(compact, among(used, other))),
    under,
  });
  return { ...fixed, ...dynamics(market), frame, under };
}

function needsOf(problem: Problem, frame: Frame, origin: readonly number[], aligned: boolean): AxisNeeds[] {
  const { region, contract } = problem;
  const halves = origin.map((centre, i) => (region ? Math.log(region.upper[i]) - centre : 0));
  const deviations = frame.variances.map((variance) => Math.sqrt(variance * contract.maturity));
  const typical = Math.min(Math.max(...deviations, 1e-4), 0.5);
  const coverage = frame.projection.map((row, axis) => {
    const moves = row.map((entry, i) => Math.abs(entry) * halves[i]);
    const least =
      NEIGHBOURHOOD * (aligned && axis > 0 ? typical : Math.max(Math.min(deviations[axis], 0.5), 0.01 * typical));
    return {
      extent: moves.reduce((sum, move) => sum + move),
      spread: Math.max(((globalThis as any).KAPPA ?? 1) * Math.hypot(...moves), least),
    };
  });
  const ranges = coverage.map(({ spread }, axis) => Math.hypot(spread, deviations[axis]));
  const normals = kinkNormals(problem, frame, origin, ranges);
  return coverage.map((covered, axis) => {
    // How many of its own smoothing lengths each kink moves for a unit of this axis.
    const paces = normals.map(
      (slopes) =>
        Math.abs(slopes[axis]) / Math.max(Math.hypot(...slopes.map((slope, k) => slope * deviations[k])), 1e-300),
    );
    const pace = contract.shape.gradient
      ? Math.sqrt(dot(paces, paces) / paces.length)
      : paces.reduce((most, each) => Math.max(most, each));
    return { ...covered, feature: Math.max(1 / pace, ranges[axis] / 16) };
  });
}

/** The slopes, along each axis, of the surfaces on which the contract may have kinks. */
function kinkNormals(
  { contract, market }: Problem,
  frame: Frame,
  origin: readonly number[],
  ranges: readonly number[],
): number[][] {
  const { gradient, uses } = contract.shape;
  if (!gradient) {
    const single = origin.flatMap((_, asset) =>
      uses[asset] ? [frame.directions.map((direction) => direction[asset])] : [],
    );
    const pairs = single.flatMap((first, i) =>
      single.slice(0, i).map((second) => first.map((slope, axis) => slope - second[axis])),
    );
    return [...single, ...pairs];
  }
  const random = createRandom(1);
  return Array.from({ length: 128 }, () => {
    const point = fillNormal(new Float64Array(ranges.length), random).map((draw, axis) => draw * ranges[axis]);
    const move = (asset: number): number =>
      frame.directions.reduce((sum, direction, axis) => sum + direction[asset] * point[axis], 0);
    const slopes = gradient(
      origin.map((centre, asset) =>
        Math.exp(centre + (market.rate - market.dividends[asset]) * contract.maturity + move(asset)),
      ),
    );
    return frame.directions.map((direction) => dot(direction, slopes));
  });
}

/** A payoff that grows like a spot takes its value from paths that drift as they do with that spot as numeraire. */
function tiltsOf({ contract, market }: Problem, frame: Frame): Tilt[] {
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
  const untilted = terms.length > 0 ? 1 / 3 : 1;
  return [
    { share: untilted, slopes: frame.variances.map(() => 0) },
    ...terms.map(({ share, slopes }) => ({ share: ((1 - untilted) * share) / total, slopes })),
  ];
}

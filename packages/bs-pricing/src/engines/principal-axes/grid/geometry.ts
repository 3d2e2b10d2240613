import type { Model } from "../../../model/model";
import { dot } from "../../../numerics/vectors";
import type { Problem } from "../../engine";
import { type Corridor, corridorOf } from "../barriers/corridor";
import { MEASURE_CHANGE } from "../tuning";
import { type Diffusion, diffusionOf } from "./diffusion";
import { type Covariance, eigenFrame, type Frame, framesLedBy, levelFrame, symmetricFrame, transported } from "./frame";
import { ridgesOf } from "./near-ridge";
import { type AxisScales, axisScalesOf } from "./scales";

/** A drift of the paths towards where the value comes from: the density times exp(slopes · y), normalized. */
export interface MeasureChange {
  readonly share: number;
  readonly slopes: readonly number[];
}

/** What a solve chooses once, and keeps for every run and rerun. */
export interface Coordinates {
  /** Among the assets on which the contract depends. */
  readonly compactFrame: Frame;
  readonly origin: readonly number[];
  readonly axisScales: readonly AxisScales[];
  /** The first is no change of measure at all. */
  readonly measures: readonly MeasureChange[];
}

/** A model seen in some coordinates. The log-spots at time t are `origin + drift(0, t)·t + Σ directions[k]·yₖ`. */
export interface Geometry extends Coordinates, Diffusion {
  /** Its vectors span all assets; those on which the contract does not depend have zeros. */
  readonly frame: Frame;
  readonly model: Model;
  /** With continuous barriers, which act on the first axis. */
  readonly corridor?: Corridor;
}

/** The frames worth trying for a problem. On many assets each takes a while, so `check` may end the work between them. */
export function geometriesOf(problem: Problem, check?: () => void): Geometry[] {
  const { model, contract } = problem;
  const used = usedAssets(problem);
  const covariance = compactCovariance(problem);
  const forwards = model.spots.map((spot, asset) => spot * model.growth(asset, 0, contract.maturity));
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
  // Two assets have one ridge, which is renewed at every date. Across an axis it costs no rank.
  const acrossRidge = ridgesOf(problem) && used.length === 2 ? levelFrame(covariance, [1, -1]) : undefined;
  const free = (): Frame[] => (acrossRidge ? [acrossRidge] : framesFor(covariance, gradient, kinks.length > 0));
  const frames = contract.barriers.length > 0 ? led() : [...free(), ...(mayLead ? led() : [])];
  return frames.map((frame) => {
    check?.();
    return geometryOf(problem, frame);
  });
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

function compactCovariance(problem: Problem): Covariance {
  const [used, covariance] = [usedAssets(problem), problem.model.covariance(0, problem.contract.maturity)];
  return used.map((i) => used.map((j) => covariance[i][j]));
}

function geometryOf(problem: Problem, compactFrame: Frame): Geometry {
  const { model, region } = problem;
  const origin = model.spots.map((spot, i) =>
    Math.log(region ? Math.sqrt(region.lower[i]) * Math.sqrt(region.upper[i]) : spot),
  );
  const dynamics = dynamicsOf(problem, compactFrame, origin);
  return {
    ...dynamics,
    compactFrame,
    origin,
    axisScales: axisScalesOf(problem, dynamics.frame, origin, dynamics.corridor),
    measures: measureChangesOf(problem, dynamics.frame),
  };
}

/** The geometry of a slightly other model than the one for which the coordinates were chosen. */
export function geometryIn(problem: Problem, coordinates: Coordinates): Geometry {
  const { compactFrame, origin } = coordinates;
  return { ...coordinates, ...dynamicsOf(problem, transported(compactFrame, compactCovariance(problem)), origin) };
}

function dynamicsOf(problem: Problem, compact: Frame, origin: readonly number[]): Omit<Geometry, keyof Coordinates> {
  const [{ model, contract }, used] = [problem, usedAssets(problem)];
  const widen = (rows: Frame["directions"]): number[][] =>
    rows.map((row) => model.spots.map((_, asset) => row[used.indexOf(asset)] ?? 0));
  const frame = { ...compact, directions: widen(compact.directions), projection: widen(compact.projection) };
  const watched = contract.barriers.at(0)?.asset;
  return {
    frame,
    model,
    ...diffusionOf(problem, frame),
    corridor: watched === undefined ? undefined : corridorOf(problem, origin[watched], frame.directions[0][watched]),
  };
}

/** A payoff that grows like a spot takes its value from paths that drift as they do with that spot as numeraire. */
function measureChangesOf({ contract, model }: Problem, frame: Frame): MeasureChange[] {
  const logForwards = model.spots.map((_, asset) => model.logForward(asset, contract.maturity));
  const varianceOf = (slopes: readonly number[]): number =>
    contract.maturity * slopes.reduce((sum, slope, axis) => sum + frame.variances[axis] * (slope * slope), 0);
  const terms = contract.shape.growth
    .map(({ scale, powers }) => ({
      share: scale * Math.exp(dot(powers, logForwards)),
      slopes: frame.directions.map((direction) => dot(direction, powers)),
    }))
    .filter(({ share, slopes }) => share > 0 && varianceOf(slopes) > MEASURE_CHANGE.leastVariance);
  const total = terms.reduce((sum, { share }) => sum + share, 0);
  const plain = terms.length > 0 ? MEASURE_CHANGE.plainShare : 1;
  return [
    { share: plain, slopes: frame.variances.map(() => 0) },
    ...terms.map(({ share, slopes }) => ({ share: ((1 - plain) * share) / total, slopes })),
  ];
}

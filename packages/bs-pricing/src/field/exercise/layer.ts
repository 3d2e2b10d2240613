// An engine offers exercise on dates, and interpolates across the jump in gamma. Both blur the boundary: in a layer about
// it the field's value is good, but its derivatives ring. There the value is bridged from outside the layer instead.
import { isAmerican } from "../../contract/contract";
import type { Points } from "../../contract/event";
import { indicesWhere, pickPoints } from "../../contract/points";
import { countsToday, exerciseValuesOf } from "../../contract/today";
import { touches } from "../../contract/watch";
import { spotVolOf } from "../../model/model";
import { zeroDerivatives } from "../derivatives";
import { fieldValues } from "../evaluate";
import type { ContractInModel } from "../features";
import type { Field } from "../field";
import { type AmericanField, bridge, type Bridges } from "./bridge";
import { type Lines, pickLines, pointsAlong, withinField } from "./lines";
import { waitingAt } from "./waiting";

/**
 * The layer's width at a tolerance, in deviations over the time in which the value changes its shape. The engines' own
 * layers reach 0.35 there, and narrow as the cube root of the tolerance or faster.
 */
const WIDTH = { deviations: 0.4, tolerance: 1e-3, power: 1 / 4, least: 0.1, most: 0.5 };

/**
 * Depths, as shares of the width. The solver's ripples stay under `ripple`. A point that shows no more than that at a
 * `probe` further out is well inside the exercise region. The bridge sets the price up to `ripple`, and none from `price` on.
 */
const DEPTH = { ripple: 0.2, probe: 0.35, price: 0.3 };

/** A contract in a model, with its continuation value. */
export interface Continuation extends ContractInModel {
  /** One per state, each of one date. Empty if nothing is random. */
  readonly fields: readonly Field[];
  /** The relative error of the fields, if it is known. */
  readonly tolerance?: number;
  /** Set for fields that were saved with no such margin as `layerMarginOf` gives. They are read as they stand. */
  readonly lacksMargin?: boolean;
}

/** The points of a batch that are beside the exercise boundary, or beyond it. */
export interface Layer {
  /** Those well inside the exercise region. */
  readonly exercised: readonly number[];
  /** Those that are bridged: each with its place among the `bridges`, and the share of its price that should be theirs. */
  readonly bridged: readonly { readonly point: number; readonly place: number; readonly share: number }[];
  readonly bridges: Bridges;
}

const NO_LAYER: Layer = {
  exercised: [],
  bridged: [],
  bridges: { ...zeroDerivatives(0, 0), distances: new Float64Array() },
};

/** How far a field must reach past the spots for them to be bridged, as a multiple of its annual vol. Zero unless American. */
export function layerMarginOf(priced: ContractInModel, tolerance: number): number {
  return isAmerican(priced.contract) ? layerWidthAt(tolerance) * Math.sqrt(horizonOf(priced)) : 0;
}

function layerWidthAt(tolerance = WIDTH.tolerance): number {
  const width = WIDTH.deviations * (tolerance / WIDTH.tolerance) ** WIDTH.power;
  return Math.min(Math.max(width, WIDTH.least), WIDTH.most);
}

/** `values` are the field's, in the state that holds the right. Prices alone need only the layer's innermost part. */
export function layerOf(
  solved: Continuation,
  points: Points,
  values: Float64Array,
  wanted: "prices" | "greeks",
): Layer {
  const american = americanFieldOf(solved);
  if (!american) return NO_LAYER;
  const { contract, field, barriers } = american;
  const [deepest, width] = [wanted === "prices" ? DEPTH.price : 1, layerWidthAt(solved.tolerance)];
  const payoffs = exerciseValuesOf(contract, points);
  const bound = (deepest * width) ** 2 * horizonOf(solved) * fastestDecay(solved);
  const near = indicesWhere(
    points.count,
    (point) =>
      values[point] - payoffs[point] < bound * (contract.size + Math.abs(payoffs[point])) &&
      !barriers.some((barrier) => touches(barrier, points.spots[barrier.asset][point])),
  );
  if (near.length === 0) return NO_LAYER;

  const lines = linesFrom(solved, pickPoints(points, near), width);
  // Beside the boundary the time value is the cost of waiting times the square of the distance.
  const depthOf = (timeValue: number, at: number): number =>
    lines.costs[at] > 0 ? Math.sqrt(Math.max(timeValue, 0) / lines.costs[at]) / lines.widths[at] : NaN;
  const depths = near.map((point, at) => depthOf(values[point] - payoffs[point], at));

  const shallow = indicesWhere(
    near.length,
    (at) =>
      depths[at] < DEPTH.ripple && values[near[at]] <= (1 + (solved.tolerance ?? WIDTH.tolerance)) * payoffs[near[at]],
  );
  const probing = pickLines(lines, shallow);
  const steps = probing.widths.map((own) => DEPTH.probe * own);
  const [room, probes] = [withinField(field, barriers, probing, steps), pointsAlong(probing, steps)];
  const [probed, probedPayoffs] = [fieldValues(field, probes), exerciseValuesOf(contract, probes)];
  const isInside = new Uint8Array(near.length);
  shallow.forEach((at, place) => {
    if (room[place] === steps[place] && depthOf(probed[place] - probedPayoffs[place], at) < DEPTH.ripple)
      isInside[at] = 1;
  });

  const beside = indicesWhere(near.length, (at) => depths[at] < deepest && !isInside[at]);
  const crossing = pickLines(lines, beside);
  const reaches = crossing.widths.map((own, place) => (1 - depths[beside[place]]) * own);
  const bridges =
    beside.length > 0 ? bridge(american, crossing, withinField(field, barriers, crossing, reaches)) : NO_LAYER.bridges;
  const shareAt = (depth: number): number =>
    Math.min(Math.max((DEPTH.price - depth) / (DEPTH.price - DEPTH.ripple), 0), 1);
  return {
    exercised: near.filter((_, at) => isInside[at]),
    bridged: beside
      .map((at, place) => ({ point: near[at], place, share: shareAt(depths[at]) }))
      .filter(({ place }) => Number.isFinite(bridges.value[place])),
    bridges,
  };
}

function americanFieldOf({ contract, model, fields, lacksMargin }: Continuation): AmericanField | undefined {
  const state = contract.exercise?.state ?? 0;
  if (
    lacksMargin ||
    !isAmerican(contract) ||
    fields.length === 0 ||
    contract.maturity === 0 ||
    !countsToday(contract, state)
  )
    return undefined;
  return { contract, model, field: fields[state], barriers: state === 0 ? contract.barriers : [] };
}

/** Lines that lead out of the exercise region. */
function linesFrom(priced: ContractInModel, points: Points, width: number): Lines {
  const [{ cost, trend, away }, horizon] = [waitingAt(priced, points), horizonOf(priced)];
  // The value changes its shape by the next event, by the time that drift overtakes diffusion, or as a spot halves.
  const widths = trend.map((own, point) => {
    let fastest = 0;
    for (let i = 0; i < away.length; i++)
      fastest = Math.max(fastest, Math.abs(away[i][point]) / points.spots[i][point]);
    return width / Math.sqrt(1 / horizon + own ** 2 + fastest ** 2);
  });
  return { ...points, directions: away, widths, costs: cost };
}

/** The time to the next event or cash dividend. */
function horizonOf({ contract, model }: ContractInModel): number {
  const dates = [...contract.events, ...model.spots.flatMap((_, asset) => model.cashDividends(asset))];
  return dates.reduce((first, { time }) => (time > 0 ? Math.min(first, time) : first), contract.maturity);
}

/** A bound on the cost of waiting, as a share of the contract's size and its exercise value. */
function fastestDecay({ model }: ContractInModel): number {
  const own = model.spots.map((spot, i) => Math.abs(model.dividendYield(i, 0, 0)) + spotVolOf(model, i)(spot) ** 2);
  return Math.abs(model.rate(0, 0)) + Math.max(...own);
}

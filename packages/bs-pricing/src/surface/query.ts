import type { Points } from "../contract/event";
import { type Prices, settle, valueToday } from "../contract/today";
import { continuationValues } from "../field/continuation";
import { greekColumns } from "../field/derivatives";
import { covers, pointsOutside } from "../field/region";
import { InputError, refuse } from "../input/input-error";
import { brief, counted, listed, shown } from "../input/phrases";
import { maturityOf } from "../products/registry";
import { compile } from "../spec/compile";
import type { Time } from "../time/time";
import { exerciseAdvice } from "./exercise";
import { type BatchGreeks, pointValueAt, valuationAt } from "./greeks";
import { requireSurface } from "./require-surface";
import { type Snapshot, snapshotOf } from "./snapshot";
import type { PointValue, Surface } from "./surface";

export interface QueryOptions {
  /**
   * Years from today, a date or a tenor: one of `solver.keepTimes`, or any time for a `space-time` surface. The contract
   * is taken to be alive then, not yet knocked and with no coupon missed. @defaultValue 0
   */
  readonly time?: Time;
}

export interface BatchOptions extends QueryOptions {
  /** Also return deltas, gammas and theta. @defaultValue false */
  readonly greeks?: boolean;
}

/** One entry per scenario in each array. A scenario outside the region has NaN for its price and Greeks. */
export interface BatchValues extends Prices {
  readonly greeks?: BatchGreeks;
}

/**
 * The price and Greeks in one scenario, with no new solve.
 *
 * @throws InputError if the spots lie outside the region, or the surface does not hold the time.
 * @example
 * const { price, delta } = queryPoint(surface, [10.5, 11, 11.5]);
 */
export function queryPoint(surface: Surface, spots: readonly number[], options: QueryOptions = {}): PointValue {
  const reason = whyOutside(surface, spots);
  if (reason) throw new InputError(reason, "spots");
  return pointValueAt(snapshotOf(surface, options.time), Array.from(spots));
}

/**
 * Prices many scenarios, given as `spots[asset][scenario]`. Thousands to a call cost far less each than one at a time.
 * Nothing is extrapolated: `whyOutside` gives the reason for a NaN.
 *
 * @throws InputError if the arrays do not match the assets, or the surface does not hold the time.
 * @example
 * const { price } = queryBatch(surface, [Float64Array.of(9, 10), Float64Array.of(11, 12)]);
 */
export function queryBatch(
  surface: Surface,
  spots: readonly ArrayLike<number>[],
  options: BatchOptions = {},
): BatchValues {
  const [given, snapshot] = [batchOf(surface, spots), snapshotOf(surface, options.time)];
  const outside = pointsOutside(surface.region, given);
  // Those points are priced at today's spots and then blanked, which is cheaper than packing the others.
  const stand = (column: Float64Array, asset: number): Float64Array => {
    const copy = column.slice();
    for (const point of outside) copy[point] = snapshot.model.spots[asset];
    return copy;
  };
  const points = outside.length === 0 ? given : { ...given, spots: given.spots.map(stand) };
  const { price, exercise, greeks }: BatchValues = (options.greeks ? valuationAt : advisedPricesAt)(snapshot, points);
  requireFinite(price, points);
  for (const column of [price, ...(greeks ? [greeks.theta, ...greekColumns(greeks)] : [])]) {
    for (const point of outside) column[point] = NaN;
  }
  if (exercise) for (const point of outside) exercise[point] = 0;
  return { price, exercise, ...(greeks && { greeks }) };
}

/** Why a surface cannot answer at these spots, in a sentence; `undefined` if it can. */
export function whyOutside(surface: Surface, spots: readonly number[]): string | undefined {
  requireSurface(surface);
  const [{ region }, { names }] = [surface, surface.spec.market];
  if (spots?.length !== names.length) {
    return `The surface needs ${counted(names.length, "spot")} (${listed(names, "and")}), but got ${spots?.length ?? "none"}.`;
  }
  const asset = names.findIndex((_, asset) => typeof spots[asset] !== "number" || !covers(region, asset, spots[asset]));
  if (asset < 0) return undefined;
  const [spot, range] = [spots[asset], `${brief(region.lower[asset], 13)} to ${brief(region.upper[asset], 13)}`];
  if (!(Number.isFinite(spot) && spot > 0)) return `${names[asset]} is ${shown(spot)}. Give a spot from ${range}.`;
  return `${names[asset]} is ${spot}, outside the surface's region (${range}). Solve with a wider solver.region.`;
}

/** What the contract pays if it matures at each scenario, given as `spots[asset][scenario]`, inside the region or not. */
export function payoffAt(surface: Surface, spots: readonly ArrayLike<number>[]): Float64Array {
  const points = batchOf(surface, spots);
  const { contract } = compile(surface.spec, maturityOf(surface.spec.contract));
  const nothing = Array.from({ length: contract.states }, () => new Float64Array(points.count));
  // It is the amount that is asked for, whenever it is paid, so this undoes the contract's own discounting too.
  const discount = (from: number, to: number): number => Math.exp((contract.creditSpread ?? 0) * (to - from));
  return valueToday({ contract, model: { discount } }, points, nothing);
}

function advisedPricesAt(snapshot: Snapshot, points: Points): Prices {
  const { states, sided } = continuationValues(snapshot, points);
  const prices = settle(snapshot, points, states);
  return { price: prices.price, exercise: exerciseAdvice(snapshot, points, prices, sided) };
}

function batchOf(surface: Surface, spots: readonly ArrayLike<number>[]): Points {
  requireSurface(surface);
  const assets = surface.spec.market.spots.length;
  if (!Array.isArray(spots) || spots.length !== assets || spots.some((column) => typeof column?.length !== "number")) {
    refuse("spots", `must be ${counted(assets, "array")}, one per asset, each with one spot per scenario.`);
  }
  const count = spots[0].length;
  const at = spots.findIndex((column) => column.length !== count);
  if (at >= 0)
    refuse(`spots[${at}]`, `has ${spots[at].length} entries, but spots[0] has ${count}. Give one per scenario.`);
  return { count, spots: spots.map((column) => (column instanceof Float64Array ? column : Float64Array.from(column))) };
}

function requireFinite(prices: Float64Array, { spots }: Points): void {
  for (let point = 0; point < prices.length; point++) {
    if (Number.isFinite(prices[point])) continue;
    throw new Error(
      `The surface gave ${prices[point]} at the spots ${spots.map((column) => column[point]).join(", ")}.`,
    );
  }
}

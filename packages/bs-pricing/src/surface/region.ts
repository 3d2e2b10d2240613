import { isDeterministic } from "../field/deterministic";
import type { Region } from "../field/region";
import type { Volatility } from "../model/model";
import type { SpotRange } from "../products/product";
import { productOf } from "../products/registry";
import { compile } from "../spec/compile";
import type { ValidSpec } from "../spec/spec";

/** The default region: this share of the spot to each side, or so many deviations at maturity if that is less. */
const DEFAULT_REACH = { share: 0.2, deviations: 3 };
/** It stretches to a product's levels by at most so many deviations. One further out bears on no price, and costs many nodes. */
const FURTHEST_DEVIATIONS = 6;
const VOL_SAMPLES = 64;

/** The spots that a surface must cover, within a fixed domain if there is one. */
export function regionOf(spec: ValidSpec): Region {
  const [priced, { solver, contract: terms }] = [compile(spec), spec];
  const { model, contract } = priced;
  const exact = isDeterministic(priced);
  // A fixed grid would pay for a wider region in accuracy, with no estimate to show it.
  const wanted = solver.bits === undefined ? productOf(terms).region?.(terms) : undefined;
  const bounds = model.spots.map((spot, asset) => {
    const deviation = exact ? Infinity : deviationOf(model.vols[asset], spot, contract.maturity);
    const range =
      solver.region?.[asset].map((multiple) => multiple * spot) ?? defaultRange(spot, deviation, wanted?.[asset]);
    const [low, high] = range.map((end) => (end === spot ? spot : Number(end.toPrecision(15))));
    const [floor, ceiling] = solver.domain?.[asset] ?? [0, Infinity];
    return [Math.max(low, floor), Math.min(high, ceiling)];
  });
  return { lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high) };
}

function defaultRange(spot: number, deviation: number, [lowest, highest]: SpotRange = [spot, spot]): SpotRange {
  const reach = Math.min(DEFAULT_REACH.share, DEFAULT_REACH.deviations * deviation);
  const furthest = Math.exp(FURTHEST_DEVIATIONS * deviation);
  return [
    Math.min((1 - reach) * spot, Math.max(lowest, spot / furthest)),
    Math.max((1 + reach) * spot, Math.min(highest, spot * furthest)),
  ];
}

/** σ√T, with the root mean square of the vol at today's spot. */
function deviationOf(vol: Volatility, spot: number, maturity: number): number {
  if (vol.constant !== undefined) return vol.constant * Math.sqrt(maturity);
  const vols = Array.from({ length: VOL_SAMPLES }, (_, step) => vol.at(((step + 0.5) / VOL_SAMPLES) * maturity, spot));
  return Math.hypot(...vols) * Math.sqrt(maturity / VOL_SAMPLES);
}

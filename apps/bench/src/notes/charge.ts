// The least work that brings the peer's three standard errors, plus its bias, within the accuracy.
import { listOf } from "../accuracy/random-draws";
import { STANDARD_ERRORS } from "../note-pricer/estimate";
import { ACCURACY } from "./cases";
import { STUDIED_BUMPS, type DeltaStudy, type Noise, type PriceStudy, type Study } from "./study";

export interface Charge {
  readonly level: number;
  /** `Infinity` if the bias alone is too large. */
  readonly paths: number;
  /** As a share of the spot. Only for deltas. */
  readonly bump?: number;
}

/** From 0.5% to 10%. Smaller ones drown in noise, and larger ones in bias. */
const BUMPS = listOf(20, (k) => (k + 1) / 200);

export function chargeForPrice({ price }: Study, level: number): Charge {
  return { level, paths: pathsForPrice(price, level, price.value) };
}

/** The price and all deltas from the same paths, at the bump that needs the fewest. */
export function chargeForDeltas(study: Study, level: number): Charge {
  const allowed = ACCURACY.delta * deltaScale(study);
  const charges = BUMPS.map((bump) => {
    const needs = study.deltas.map((delta) =>
      pathsFor(noiseAt(delta, bump), delta.stepBiases[level] + delta.bumpBias * bump ** 2, allowed),
    );
    return { level, bump, paths: Math.max(chargeForPrice(study, level).paths, ...needs) };
  });
  return charges.reduce((best, charge) => (charge.paths < best.paths ? charge : best));
}

/** The mean of what the checked scenarios need, as if each scenario were given no more than its own need. */
export function chargeForScenarios(study: Study, level: number): Charge {
  const needs = study.scenarios.map((scenario) => pathsForPrice(scenario, level, scenarioScale(study, scenario)));
  return { level, paths: needs.reduce((a, b) => a + b) / needs.length };
}

export function deltaScale({ deltas }: Study): number {
  return Math.max(...deltas.map(({ value }) => Math.abs(value)));
}

/** As for the tolerance of a surface. */
export function scenarioScale({ price }: Study, scenario: PriceStudy): number {
  return Math.max(price.value, scenario.value);
}

function pathsForPrice({ noise, stepBiases }: PriceStudy, level: number, scale: number): number {
  return pathsFor(noise, stepBiases[level], ACCURACY.price * scale);
}

/** Not rounded up to a power of two, which favours the peer: Sobol points are less even in between. */
function pathsFor([few, many]: Noise, bias: number, allowed: number): number {
  const deviation = (allowed - Math.abs(bias)) / STANDARD_ERRORS;
  return deviation > 0 ? powerLaw([few.deviation, many.deviation], [few.paths, many.paths], deviation) : Infinity;
}

function noiseAt({ noises: [narrow, wide] }: DeltaStudy, bump: number): Noise {
  return narrow.map(({ paths, deviation }, k) => ({
    paths,
    deviation: powerLaw(STUDIED_BUMPS, [deviation, wide[k].deviation], bump),
  }));
}

/** The value at x of the curve a xᵇ through two points. */
function powerLaw([x0, x1]: readonly number[], [y0, y1]: readonly number[], x: number): number {
  return y0 * (x / x0) ** (Math.log(y1 / y0) / Math.log(x1 / x0));
}

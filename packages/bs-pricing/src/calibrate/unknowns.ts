import { refuse } from "../input/input-error";
import { type Model, pairsOf, type Parameter } from "../model/model";

/** The parameters of a fit, which all have one range. */
export interface Unknowns {
  readonly names: readonly string[];
  readonly parameters: readonly Parameter[];
  /** What each parameter is reported from: 0, or its value in the spec if it is reported as a shift. */
  readonly origins: readonly number[];
  readonly start: readonly number[];
  readonly lowest: number;
  readonly highest: number;
  /** The change in a parameter over which prices are far from linear in it. */
  readonly scaleAt: (value: number) => number;
  /** A parameter with more uncertainty than this is not determined. */
  readonly vagueAt: (value: number) => number;
  /** Ascending levels that span the range, close enough for a price to turn at most once between two of them. */
  readonly survey: readonly number[];
}

/** The least vol of a fit. A table or a smile needs more room below it, for the moves that give its slopes. */
const LOWEST_VOL = { flat: 1e-4, table: 1e-3 };
/** At this vol × √maturity a call is worth 99.99% of its spot. */
const HIGHEST_DEVIATION = 8;
/** However short the maturity. */
const HIGHEST_VOL = 20;
const SURVEYED_VOLS = [0.01, 0.025, 0.05, 0.1, 0.17, 0.28, 0.45, 0.75, 1.25, 2.2, 4, 9];

/** One correlation for every pair, short of the two ends at which the matrix is singular. */
export function correlationUnknown({ spots, correlation }: Model): Unknowns {
  const assets = spots.length;
  if (assets < 2) refuse("fit", "is correlation, but the market has one asset. Fit vols instead.");
  const pairs = pairsOf(assets);
  const [lowest, highest] = [-0.9999 / (assets - 1), 0.9999];
  const mean = pairs.reduce((sum, [i, j]) => sum + correlation[i][j], 0) / pairs.length;
  return {
    names: ["correlation"],
    parameters: [{ kind: "correlation", pairs }],
    origins: [0],
    start: [Math.min(Math.max(mean, 0.8 * lowest), 0.9)],
    lowest,
    highest,
    scaleAt: (rho) => Math.min(0.5, 0.02 + 2 * Math.min(rho - lowest, highest - rho)),
    vagueAt: () => 0.1,
    survey: [lowest, 0.9 * lowest, 0.5 * lowest, 0, 0.35, 0.7, 0.9, highest],
  };
}

/** Each asset's vol. A table or quotes move in parallel, and their parameter is the lowest vol, which keeps all of it positive. */
export function volUnknowns(model: Model, names: readonly string[], maturity: number): Unknowns {
  const parameters = names.map((_, asset): Parameter => ({ kind: "vol", asset }));
  const vols = parameters.map((parameter) => model.parameter(parameter));
  const isTable = model.vols.map((vol) => vol.constant === undefined);
  const lowest = LOWEST_VOL[isTable.includes(true) ? "table" : "flat"];
  const highest = Math.min(HIGHEST_DEVIATION / Math.sqrt(maturity), HIGHEST_VOL);
  return {
    names: names.map((name, asset) => `vol ${isTable[asset] ? "shift " : ""}${name}`),
    parameters,
    origins: vols.map((vol, asset) => (isTable[asset] ? vol : 0)),
    start: vols.map((vol) => Math.max(vol, 0.02)),
    lowest,
    highest,
    scaleAt: (vol) => Math.max(vol, 0.01),
    vagueAt: (vol) => Math.max(0.2 * vol, 0.01),
    // With no vol at all the price is exact, and so is the floor that it often sets.
    survey: [isTable.includes(true) ? lowest : 0, ...SURVEYED_VOLS.filter((vol) => vol < highest), highest],
  };
}

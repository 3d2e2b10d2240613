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
  /** A few settings that span the range, the cheapest to solve first. */
  readonly survey: readonly (readonly number[])[];
}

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
    survey: [0, 0.5, 0.5 * lowest, 0.9, 0.9 * lowest, highest, lowest].map((rho) => [rho]),
  };
}

/** Each asset's vol. A table or quotes move in parallel, and their parameter is the lowest vol, which keeps all of it positive. */
export function volUnknowns(model: Model, names: readonly string[]): Unknowns {
  const parameters = names.map((_, asset): Parameter => ({ kind: "vol", asset }));
  const vols = parameters.map((parameter) => model.parameter(parameter));
  const isTable = model.vols.map((vol) => vol.constant === undefined);
  const [lowest, highest] = [1e-3, 4];
  return {
    names: names.map((name, asset) => `vol ${isTable[asset] ? "shift " : ""}${name}`),
    parameters,
    origins: vols.map((vol, asset) => (isTable[asset] ? vol : 0)),
    start: vols.map((vol) => Math.max(vol, 0.02)),
    lowest,
    highest,
    scaleAt: (vol) => Math.max(vol, 0.01),
    vagueAt: (vol) => Math.max(0.2 * vol, 0.01),
    survey: [0.2, 0.5, 0.05, lowest, 1, 2, highest].map((vol) => vols.map(() => vol)),
  };
}

import { isDeterministic } from "../field/deterministic";
import type { ContractInModel } from "../field/features";
import type { Region } from "../field/region";
import type { Volatility } from "../model/model";
import type { SolverSettings } from "../spec/spec";

/** The default region: this share of the spot to each side, or so many deviations at maturity if that is less. */
const DEFAULT_REACH = { share: 0.2, deviations: 3 };
const VOL_SAMPLES = 64;

/** The spots that a surface must cover, within a fixed domain if there is one. */
export function regionOf(priced: ContractInModel, solver: SolverSettings): Region {
  const { model, contract } = priced;
  const exact = isDeterministic(priced);
  const bounds = model.spots.map((spot, asset) => {
    const deviation = exact ? Infinity : deviationOf(model.vols[asset], spot, contract.maturity);
    const reach = Math.min(DEFAULT_REACH.share, DEFAULT_REACH.deviations * deviation);
    const multiples = solver.region?.[asset] ?? [1 - reach, 1 + reach];
    const [low, high] = multiples.map((multiple) =>
      multiple === 1 ? spot : Number((multiple * spot).toPrecision(15)),
    );
    const [floor, ceiling] = solver.domain?.[asset] ?? [0, Infinity];
    return [Math.max(low, floor), Math.min(high, ceiling)];
  });
  return { lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high) };
}

/** σ√T, with the root mean square of the vol at today's spot. */
function deviationOf(vol: Volatility, spot: number, maturity: number): number {
  if (vol.constant !== undefined) return vol.constant * Math.sqrt(maturity);
  const vols = Array.from({ length: VOL_SAMPLES }, (_, step) => vol.at(((step + 0.5) / VOL_SAMPLES) * maturity, spot));
  return Math.hypot(...vols) * Math.sqrt(maturity / VOL_SAMPLES);
}

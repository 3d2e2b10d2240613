import type { Problem } from "../../engine";
import { NEGLIGIBLE_VARIANCE } from "../tuning";
import { type Covariance, covarianceIn, type Frame } from "./frame";

/** How the log-spots and a frame's coordinates move from one time to another. */
export interface Diffusion {
  /** The mean drift of a log-spot, per year. */
  readonly drift: (asset: number, from: number, to: number) => number;
  /** The variance that an axis gains. */
  readonly variance: (axis: number, from: number, to: number) => number;
  /** The covariance that the axes gain, if vols change with time. It is diagonal only from today to maturity. */
  readonly covariance?: (from: number, to: number) => Covariance;
}

export function diffusionOf({ model, contract }: Problem, frame: Frame): Diffusion {
  if (!model.vols.some((vol, asset) => vol.variesInTime && contract.shape.uses[asset])) {
    const variances = model.covariance(0, contract.maturity).map((row, asset) => row[asset]);
    return {
      drift: (asset, from, to) => model.carry(asset, from, to) - variances[asset] / 2,
      variance: (axis, from, to) => frame.variances[axis] * (to - from),
    };
  }
  // Every axis and every level asks for the same dates.
  const totals = new Map<number, Covariance>();
  const until = (time: number): Covariance => {
    const total =
      totals.get(time) ?? covarianceIn(frame, model.covariance(0, time)).map((row) => row.map((entry) => entry * time));
    totals.set(time, total);
    return total;
  };
  const variance: Diffusion["variance"] = (axis, from, to) => {
    const gain = until(to)[axis][axis] - until(from)[axis][axis];
    return frame.variances[axis] > 0 && gain > NEGLIGIBLE_VARIANCE * frame.variances[axis] * to ? gain : 0;
  };
  return {
    drift: (asset, from, to) =>
      model.carry(asset, from, to) - model.vols[asset].meanVariance(from, to)(model.spots[asset]) / 2,
    variance,
    covariance(from, to) {
      const [before, moves] = [until(from), frame.variances.map((_, axis) => variance(axis, from, to) > 0)];
      return until(to).map((row, k) => row.map((entry, l) => (moves[k] && moves[l] ? entry - before[k][l] : 0)));
    },
  };
}

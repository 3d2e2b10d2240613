// Two ways to take apart the covariance between the axes over one step.
import { svd, transpose } from "@fullgrid/tt-core/linalg";
import { NEGLIGIBLE_COUPLING } from "../tuning";
import { type Covariance, dense, eigenAxes, rowsOf } from "./frame";

/** The covariance across one bond of the train, as singular values, the largest first, and vectors over the later axes. */
export interface BondCoupling {
  readonly strengths: readonly number[];
  readonly directions: readonly (readonly number[])[];
}

/** A covariance in units of one length for each axis. An infinite length leaves its axis out. */
export function inUnits(covariance: Covariance, lengths: readonly number[]): number[][] {
  return covariance.map((row, k) => row.map((entry, l) => (entry === 0 ? 0 : entry / (lengths[k] * lengths[l]))));
}

/** One for each bond, without the negligible parts. */
export function bondCouplingsOf(scaled: Covariance): BondCoupling[] {
  return scaled.slice(1).map((_, bond) => {
    const block = scaled.slice(0, bond + 1).map((row) => row.slice(bond + 1));
    if (block.every((row) => Math.hypot(...row) <= NEGLIGIBLE_COUPLING)) return { strengths: [], directions: [] };
    const { u, values } = svd(transpose(dense(block)));
    const strengths = Array.from(values).filter((strength) => strength > NEGLIGIBLE_COUPLING);
    return { strengths, directions: rowsOf(transpose(u)).slice(0, strengths.length) };
  });
}

/** Each axis keeps `ownShare` of its variance to itself, and the rest is that of independent standard normal factors. */
export interface CommonFactors {
  readonly ownShare: number;
  /** `loadings[factor][axis]`, the largest factor first. */
  readonly loadings: readonly (readonly number[])[];
}

/** The own share is the correlation matrix's least eigenvalue. The value does not depend on an axis of one node. */
export function commonFactorsOf(covariance: Covariance, axes: readonly { readonly size: number }[]): CommonFactors {
  const deviations = covariance.map((row, axis) => (axes[axis].size > 1 ? Math.sqrt(row[axis]) : 0));
  const moving = [...deviations.keys()].filter((axis) => deviations[axis] > 0);
  if (moving.length < 2) return { ownShare: 1, loadings: [] };
  const modes = eigenAxes(moving.map((k) => moving.map((l) => covariance[k][l] / (deviations[k] * deviations[l]))));
  const ownShare = Math.max(modes[modes.length - 1].variance, 0);
  const loadings = modes
    .filter(({ variance }) => variance - ownShare > NEGLIGIBLE_COUPLING)
    .map(({ direction, variance }) => {
      // A fixed sign keeps the order of the shifts, and so their rounding, from one rerun to the next.
      const sign = Math.sign(direction.reduce((sum, entry, place) => sum + entry / (place + 1), 0)) || 1;
      const size = sign * Math.sqrt(variance - ownShare);
      return deviations.map((deviation, axis) => size * deviation * (direction[moving.indexOf(axis)] ?? 0));
    });
  return { ownShare, loadings };
}

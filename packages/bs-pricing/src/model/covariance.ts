import { GAUSS_SHARES } from "../numerics/interpolation";
import { unionOf } from "../numerics/step-function";
import { dot } from "../numerics/vectors";
import type { Model } from "./model";

/** As `Model.covariance`. It is exact where no vol depends on its spot. */
export function covarianceOf({ vols, spots, correlation }: Model, from: number, to: number): number[][] {
  if (to <= from || vols.some((vol) => vol.variesInSpot) || !vols.some((vol) => vol.variesInTime)) {
    const means = vols.map((vol, i) => vol.constant ?? Math.sqrt(vol.meanVariance(from, to)(spots[i])));
    return correlation.map((row, i) => row.map((rho, j) => rho * means[i] * means[j]));
  }
  const ends = [from, ...unionOf(vols.map(({ times }) => times.filter((time) => time > from && time < to))), to];
  const samples = vols.map((vol, i) =>
    ends.slice(1).flatMap((end, k) => {
      const length = end - ends[k];
      const weight = Math.sqrt(length / (GAUSS_SHARES.length * (to - from)));
      return GAUSS_SHARES.map((share) => weight * vol.at(ends[k] + share * length, spots[i]));
    }),
  );
  return correlation.map((row, i) => row.map((rho, j) => rho * dot(samples[i], samples[j])));
}

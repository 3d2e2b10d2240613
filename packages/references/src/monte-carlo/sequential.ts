import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { normalCdf, normalQuantile } from "../numerics/normal";
import { dot, range } from "../numerics/vectors";
import { blackScholesVols, logDiscount, logDrifts } from "../problem/model";
import type { Option, Problem } from "../problem/problem";
import type { Integrand } from "./integrand";

/** The event that every `offsets + lower · z` is positive, for a lower-triangular matrix and standard normals z. */
interface Orthant {
  readonly offsets: readonly number[];
  readonly lower: readonly Float64Array[];
}

/**
 * An option on the least or greatest asset, as a sum over which asset that is. Each term draws its asset in the money
 * and then the others behind it, one at a time (Genz 1992). No draw is wasted however far out of the money the option
 * is, and every weight is bounded. `undefined` for other contracts, and where the correlation is singular.
 */
export function sequentialIntegrand({ model, claim }: Problem<Option>): Integrand | undefined {
  const { payoff, maturity } = claim;
  const vols = blackScholesVols(model);
  if (!vols || (payoff.kind !== "min" && payoff.kind !== "max") || claim.barriers.length > 0) return undefined;
  const { sign, strike, weights } = payoff;
  if (Math.min(strike, ...weights) <= 0) return undefined;
  const side = payoff.kind === "max" ? 1 : -1;
  const assets = range(vols.length);
  const covariance = assets.map((i) => assets.map((j) => model.correlation[i][j] * vols[i] * vols[j] * maturity));
  const means = logDrifts(model, vols, 0, maturity).map(
    (drift, i) => Math.log((weights[i] * model.spots[i]) / strike) + drift * maturity,
  );

  const terms: { scale: number; orthant: Orthant }[] = [];
  for (const i of assets) {
    // A call is counted in units of its asset and a put in units of its strike: both then pay 1 − exp(−depth).
    const centre = means.map((mean, j) => mean + (sign > 0 ? covariance[i][j] : 0));
    const rivals = assets.filter((j) => j !== i).sort((a, b) => side * (centre[b] - centre[a]));
    const forms = [
      assets.map((k) => sign * Number(k === i)),
      ...rivals.map((j) => assets.map((k) => side * (Number(k === i) - Number(k === j)))),
    ];
    const lower = cholesky(
      forms.map((a) =>
        forms.map((b) =>
          dot(
            a,
            covariance.map((row) => dot(row, b)),
          ),
        ),
      ),
    );
    if (!lower) return undefined;
    const scale = strike * Math.exp(logDiscount(model, maturity) + (sign > 0 ? means[i] + covariance[i][i] / 2 : 0));
    terms.push({ scale, orthant: { offsets: forms.map((form) => dot(form, centre)), lower } });
  }
  const [uniforms, draws] = [new Float64Array(assets.length), new Float64Array(assets.length)];
  return {
    dimensions: assets.length - 1,
    outputs: 1,
    cost: 3 * assets.length ** 2,
    evaluate: (normals, out) => {
      for (let k = 0; k < normals.length; k++) uniforms[k] = normalCdf(normals[k]);
      out[0] = 0;
      for (const { scale, orthant } of terms) out[0] += scale * weightIn(orthant, uniforms, draws);
    },
  };
}

function weightIn({ offsets, lower }: Orthant, uniforms: Float64Array, draws: Float64Array): number {
  let weight = 1;
  for (let k = 0; k < offsets.length && weight > 1e-18; k++) {
    const row = lower[k];
    let offset = offsets[k];
    for (let j = 0; j < k; j++) offset += row[j] * draws[j];
    const chance = normalCdf(offset / row[k]);
    draws[k] = -normalQuantile(chance * uniforms[k]);
    weight *= k === 0 ? -chance * Math.expm1(-Math.max(0, offset + row[0] * draws[0])) : chance;
  }
  return weight;
}

function cholesky(covariance: number[][]): Float64Array[] | undefined {
  const factor = new CholeskyDecomposition(new Matrix(covariance).add(new Matrix(covariance).transpose()).div(2));
  const lower = factor.lowerTriangularMatrix.to2DArray().map((row) => Float64Array.from(row));
  return lower.every((row, k) => row[k] ** 2 > 1e-10 * covariance[k][k]) ? lower : undefined;
}

import { applyKronecker, type BandedMatrix } from "@fullgrid/qtt-operators";
import type { Core, TensorTrain } from "@fullgrid/tt-core";
import type { AxisGrid } from "../grid/axis";
import { inUnits } from "../grid/coupling";
import type { Covariance } from "../grid/frame";
import type { Series } from "../grid/remainder";
import { mixedExponential, type PolynomialCore } from "./mixed-exponential";

/** A step from a date's grid back to some targets, over which the axes gain a covariance. */
export interface CoupledStep {
  readonly axisGrids: readonly AxisGrid[];
  readonly targets: readonly ArrayLike<number>[];
  readonly covariance: Covariance;
}

/**
 * The means over a step, as each axis's own diffusion times a series for exp(Σ cₖₗ ∂ₖ∂ₗ) over k < l. Ranks grow by the
 * number of terms, and nothing is rounded: the next cross does that, where the residual correction sees it.
 */
export function meansBySeries(
  { axisGrids, targets, covariance }: CoupledStep,
  { lengths, powers }: Series,
  values: readonly TensorTrain[],
): TensorTrain[] {
  const operator = mixedExponential(inUnits(covariance, lengths), powers);
  const derivatives = operator.map((core, axis) => {
    const degrees = 1 + Math.max(...core.terms.map(({ degree }) => degree));
    return Array.from({ length: degrees }, (_, degree) =>
      axisGrids[axis].toward(targets[axis], covariance[axis][axis], degree),
    );
  });
  return values.map(({ cores }) => ({
    cores: cores.map((core, axis) => applied(operator[axis], derivatives[axis], lengths[axis], core)),
  }));
}

// (α, β) polynomials × (a, i, b) → (αa, i, βb)
function applied(operator: PolynomialCore, derivatives: readonly BandedMatrix[], length: number, core: Core): Core {
  const parts = derivatives.map((matrix) => applyKronecker([matrix], { cores: [core] }).cores[0]);
  const [{ size }, left, right] = [parts[0], operator.left * core.left, operator.right * core.right];
  const data = new Float64Array(left * size * right);
  for (const { row, column, degree, coefficient } of operator.terms) {
    // An axis that is left out has no derivatives but those of rounding error.
    if (degree > 0 && length === Infinity) continue;
    const corner = row * core.left * size * right + column * core.right;
    addBlock(data, corner, right, coefficient * length ** degree, parts[degree]);
  }
  return { left, size, right, data };
}

function addBlock(out: Float64Array, corner: number, stride: number, factor: number, { right, data }: Core): void {
  for (let from = 0, start = corner; from < data.length; start += stride) {
    for (let to = start, end = start + right; to < end; to++) out[to] += factor * data[from++];
  }
}

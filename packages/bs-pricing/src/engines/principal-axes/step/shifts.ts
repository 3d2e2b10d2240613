import { applyKronecker, type BandedMatrix, hermiteGrid } from "@fullgrid/qtt-operators";
import { type BandedStack, roundMixture, type TensorTrain } from "@fullgrid/tt-core";
import type { AxisGrid } from "../grid/axis";
import { commonFactorsOf } from "../grid/coupling";
import type { ShiftRule, Shifts } from "../grid/remainder";
import { MEMORY } from "../tuning";
import type { CoupledStep } from "./series";

interface Shift {
  /** In deviations of the factor. */
  readonly place: number;
  readonly weight: number;
}

/** For a factor that only a rerun has: its variance is as small as the bump. */
const SMALLEST_RULE: ShiftRule = { size: 2 };

/**
 * The means over a step, one common factor at a time: each is a weighted sum of shifted copies, rounded without being
 * formed. Half of the axes' own diffusion comes first, to lower the ranks, and half last, to smooth the rounding.
 */
export function meansByShifts(
  { axisGrids, targets, covariance }: CoupledStep,
  { rules, rank }: Shifts,
  values: readonly TensorTrain[],
): TensorTrain[] {
  const { ownShare, loadings } = commonFactorsOf(
    covariance,
    axisGrids.map(({ nodes }) => ({ size: nodes.length })),
  );
  const halfStep = (nodes: CoupledStep["targets"]): BandedMatrix[] =>
    axisGrids.map((axisGrid, axis) => axisGrid.toward(nodes[axis], (ownShare * covariance[axis][axis]) / 2));
  const [first, last] = [halfStep(axisGrids.map(({ nodes }) => nodes)), halfStep(targets)];
  let means = values.map((train) => applyKronecker(first, train));
  for (const [factor, own] of [...loadings.entries()].reverse()) {
    means = overFactor(axisGrids, own, shiftsBy(rules.at(factor) ?? SMALLEST_RULE), rank, means);
  }
  return means.map((train) => applyKronecker(last, train));
}

function shiftsBy({ size, spacing }: ShiftRule): Shift[] {
  if (spacing === undefined) {
    const { nodes, masses } = hermiteGrid(size, 1);
    return Array.from(nodes, (place, node) => ({ place, weight: masses[node] }));
  }
  const places = Array.from({ length: size }, (_, node) => (node - (size - 1) / 2) * spacing);
  const densities = places.map((place) => Math.exp(-0.5 * place ** 2));
  // Mass and variance are made exact, or their errors would add up over the steps.
  const mass = densities.reduce((sum, density) => sum + density);
  const deviation = Math.sqrt(densities.reduce((sum, density, node) => sum + density * places[node] ** 2, 0) / mass);
  return places.map((place, node) => ({ place: place / deviation, weight: densities[node] / mass }));
}

/** Shifts are added in batches, as many as the memory holds. */
function overFactor(
  axisGrids: readonly AxisGrid[],
  loadings: readonly number[],
  shifts: readonly Shift[],
  rank: number,
  values: readonly TensorTrain[],
): TensorTrain[] {
  const entries = axisGrids.reduce(
    (sum, { nodes }, axis) => sum + nodes.length * rank ** (axis > 0 && axis < axisGrids.length - 1 ? 2 : 1),
    0,
  );
  const batchSize = Math.ceil(MEMORY.blockEntries / entries);
  const weights = axisGrids.map((axisGrid) => axisGrid.weights);
  let sums: TensorTrain[] = [];
  for (let start = 0; start < shifts.length; start += batchSize) {
    const batch = shifts.slice(start, start + batchSize);
    const coefficients = batch.map(({ weight }) => weight);
    const matrices = axisGrids.map(({ nodes, toward }, axis) =>
      loadings[axis] === 0
        ? undefined
        : stackOf(
            batch.map(({ place }) =>
              toward(
                nodes.map((node) => node + place * loadings[axis]),
                0,
              ),
            ),
          ),
    );
    sums = values.map((train, state) => {
      const earlier = start > 0 ? [{ train: sums[state], coefficients: [1] }] : [];
      return roundMixture([{ train, coefficients, matrices }, ...earlier], { rank, weights });
    });
  }
  return sums;
}

/** Pads the matrices' rows to shared bands. */
function stackOf(matrices: readonly BandedMatrix[]): BandedStack {
  const firsts = matrices[0].starts.map((_, row) =>
    matrices.reduce((least, { starts }) => Math.min(least, starts[row]), Infinity),
  );
  const widths = firsts.map((first, row) =>
    matrices.reduce((most, { starts, width }) => Math.max(most, starts[row] + width - first), 0),
  );
  const data = new Float64Array(matrices.length * widths.reduce((sum, width) => sum + width));
  for (let row = 0, at = 0; row < firsts.length; row++) {
    for (const { starts, width, data: entries } of matrices) {
      const start = at + starts[row] - firsts[row];
      for (let place = 0; place < width; place++) data[start + place] = entries[row * width + place];
      at += widths[row];
    }
  }
  return { firsts, widths, data };
}

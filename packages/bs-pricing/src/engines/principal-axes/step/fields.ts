import { add, round, scale, type TensorTrain } from "@fullgrid/tt-core";
import type { Axis, Field } from "../../../field/field";
import { dot } from "../../../numerics/vectors";
import { commonFactorsOf } from "../grid/coupling";
import { finenessAt } from "../grid/resolution";
import { COMPRESSION, STENCIL_MARGIN, TODAYS_STEP } from "../tuning";
import { propagate } from "./propagate";
import type { Run } from "./run";

/** A weighted sum of runs, coarsest first. */
export type Extrapolation = readonly { readonly run: Run; readonly weight: number }[];

/**
 * Today's fields of an extrapolation, on a dyadic grid over the region. With `corrected`, each state is shifted by its measured
 * residual, which is right at the spots alone.
 */
export function fieldsOf(
  extrapolation: Extrapolation,
  corrected: boolean,
  axes: readonly Axis[] = todaysAxes(extrapolation[extrapolation.length - 1].run),
): Field[] {
  const { geometry } = extrapolation[0].run;
  const nodes = axes.map(({ start, step, size }) => Array.from({ length: size }, (_, node) => start + node * step));
  const terms = extrapolation.map(({ run, weight }) =>
    propagate(geometry, run, nodes, 0).map((train) => scale(train, weight)),
  );
  const { projection } = geometry.frame;
  return terms[0].map((_, state) => ({
    axes: axes.map((axis, k) => ({ ...axis, start: axis.start + dot(projection[k], geometry.origin) })),
    projection,
    train: terms.map((trains) => trains[state]).reduce((sum, train) => add(sum, train)),
    cash: corrected ? extrapolation.reduce((sum, { run, weight }) => sum + weight * run.residual.means[state], 0) : 0,
    shares: geometry.origin.map(() => 0),
  }));
}

/** Axes about the origin that resolve all that is left of a run's first date after the step to today. */
export function todaysAxes({ geometry, plan, grid }: Run): Axis[] {
  const { axisScales, corridor, covariance } = geometry;
  // Axes that move together smooth the value less than their own variances say.
  const independent = covariance ? commonFactorsOf(covariance(0, grid.time), plan.axes).ownShare : 1;
  return grid.axisGrids.map((axisGrid, axis) => {
    if (axisGrid.nodes.length === 1) return { start: 0, step: 1, size: 1 };
    const { margin, spread } = axisScales[axis];
    // The margin takes at most half of the room that the first date's grid has.
    const room = Math.min(-axisGrid.nodes[0], axisGrid.nodes[axisGrid.nodes.length - 1]) - axisScales[axis].extent;
    const extent = axisScales[axis].extent + Math.min(margin, Math.max(room / 2, 0));
    const diffused = Math.sqrt(
      independent * geometry.variance(axis, 0, grid.time) + (axisGrid.step > 0 ? 0 : spread ** 2),
    );
    const smooth = Math.min(diffused, 1, corridor && axis === 0 ? corridor.boundaryLayer : 1);
    const widest = Math.max(
      TODAYS_STEP.ofFineness * finenessAt(plan.level) * smooth,
      TODAYS_STEP.ofGrid * axisGrid.step,
    );
    if (extent === 0)
      return { start: -STENCIL_MARGIN * TODAYS_STEP.atSpots * widest, step: TODAYS_STEP.atSpots * widest, size: 8 };
    const size = 2 ** Math.ceil(Math.log2((2 * extent) / widest + 2 * STENCIL_MARGIN + 1));
    const step = Math.max((2 * extent) / (size - 1 - 2 * STENCIL_MARGIN), TODAYS_STEP.least * widest);
    return { start: (-step * (size - 1)) / 2, step, size };
  });
}

/** Rounds a field in the weighted norm of today's region: the corners of the rotated box lie outside it. */
export function compressed(field: Field, { geometry }: Run, tolerance: number): Field {
  const weights = field.axes.map(({ step, size }, axis) =>
    Array.from({ length: size }, (_, node) =>
      Math.max(
        Math.exp(-0.25 * (((node - (size - 1) / 2) * step) / geometry.axisScales[axis].spread) ** 2),
        COMPRESSION.leastWeight,
      ),
    ),
  );
  const weigh = ({ cores }: TensorTrain, power: number): TensorTrain => ({
    cores: cores.map((core, axis) => {
      const factors = weights[axis].map((weight) => weight ** power);
      return { ...core, data: core.data.map((value, at) => value * factors[Math.floor(at / core.right) % core.size]) };
    }),
  });
  return { ...field, train: weigh(round(weigh(field.train, 1), { tolerance }), -1) };
}

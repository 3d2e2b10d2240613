import { add, round, scale } from "@fullgrid/tt-core";
import type { Axis, Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { richardsonWeights } from "../../refinement/richardson";
import { type Box, boxWithinBarriers } from "../grid/box";
import { fromWeighted, meshOf, toWeighted } from "../grid/mesh";
import { resample } from "../../../field/resample";
import type { Run } from "../grid/run-plan";
import { COMPACTION } from "../tuning";
import { distance, probedPricesOf, worstOf } from "./estimate";

/** Richardson extrapolation of the last runs, whose steps halve from each to the next, on the finest grid. Ranks add up. */
export function extrapolated(runs: readonly Pick<Run, "fields">[], orders: readonly number[]): readonly Field[] {
  const steps = runs.map((_, level) => 2 ** (runs.length - 1 - level));
  const weights = richardsonWeights(steps, orders).reverse();
  const [finest, ...coarser] = runs.slice(-weights.length).toReversed();
  return finest.fields.map((fine, state) => {
    const train = coarser.reduce(
      (sum, { fields }, k) =>
        add(sum, scale(resample(fields[state].train, axesOf(fields[state]), axesOf(fine)), weights[k + 1])),
      scale(fine.train, weights[0]),
    );
    return { ...fine, train };
  });
}

/** A surface is saved and queried, so it sheds the ranks that extrapolation adds, if no price shows the loss. */
export function compactFields(problem: Problem, box: Box, fields: readonly Field[]): readonly Field[] {
  if (!problem.region) return fields;
  const allowed = COMPACTION.share * problem.settings.tolerance;
  const boxes = fields.map((_, state) => (state === 0 ? boxWithinBarriers(box, problem.contract.barriers) : box));
  const compact = fields.map((field, state) => compacted(field, boxes[state], COMPACTION.rounding * allowed));
  const change = distance(probedPricesOf(problem, fields), probedPricesOf(problem, compact));
  return worstOf(change) <= allowed ? compact : fields;
}

/** One date's field at lower ranks, rounded in the norm of the box that it lives on. */
function compacted(field: Field, box: Box, tolerance: number): Field {
  if (field.timeAxis) return field;
  const bits = field.axes.map(({ size }) => Math.log2(size));
  const mesh = meshOf(box, bits);
  return { ...field, train: fromWeighted(mesh, round(toWeighted(mesh, field.train), { tolerance })) };
}

function axesOf({ timeAxis, axes }: Field): readonly Axis[] {
  return timeAxis ? [timeAxis, ...axes] : axes;
}

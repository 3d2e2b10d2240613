import { roundSum, scale } from "@fullgrid/tt-core";
import type { Field } from "../../field/field";
import { resample } from "../../field/resample";
import { richardsonWeights } from "../refinement/richardson";

/** Only roundoff is dropped from a sum of runs. */
const ROUNDOFF = 1e-12;

/** Richardson extrapolation of runs whose steps halve, on the axes of the last. `runs[run][state]`. */
export function extrapolated(runs: readonly (readonly Field[])[], orders: readonly number[]): readonly Field[] {
  const finest = runs[runs.length - 1];
  if (runs.length === 1) return finest;
  const weights = richardsonWeights(
    runs.map((_, level) => 2 ** -level),
    orders,
  );
  return finest.map((field, state) => {
    const trains = runs.map((fields, level) =>
      scale(resample(fields[state].train, fields[state].axes, field.axes), weights[level]),
    );
    return { ...field, train: roundSum(trains, { tolerance: ROUNDOFF }) };
  });
}

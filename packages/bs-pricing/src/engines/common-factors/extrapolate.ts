import { add, type Core, round, scale, type TensorTrain } from "@fullgrid/tt-core";
import type { Axis, Field } from "../../field/field";
import { richardsonWeights } from "../refinement/richardson";
import { Interpolator } from "./asset/interpolator";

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
    const trains = runs.map((fields, level) => scale(resampled(fields[state], field.axes), weights[level]));
    return {
      ...field,
      train: round(
        trains.reduce((sum, train) => add(sum, train)),
        { tolerance: ROUNDOFF },
      ),
    };
  });
}

function resampled({ axes, train }: Field, onto: readonly Axis[]): TensorTrain {
  return { cores: train.cores.map((core, axis) => resampledCore(core, axes[axis], onto[axis])) };
}

function resampledCore(core: Core, from: Axis, to: Axis): Core {
  const { left, size, right } = core;
  const stencil = new Interpolator(Float64Array.from({ length: size }, (_, node) => from.start + node * from.step));
  const data = new Float64Array(left * to.size * right);
  for (let node = 0; node < to.size; node++) {
    stencil.at(to.start + node * to.step);
    for (let k = 0; k < stencil.count; k++) {
      for (let a = 0; a < left; a++) {
        const [source, target] = [(a * size + stencil.first + k) * right, (a * to.size + node) * right];
        for (let b = 0; b < right; b++) data[target + b] += stencil.weights[k] * core.data[source + b];
      }
    }
  }
  return { left, size: to.size, right, data };
}

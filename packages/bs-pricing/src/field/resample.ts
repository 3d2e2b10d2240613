import { lagrangeWeights } from "@fullgrid/qtt-operators";
import type { Core, TensorTrain } from "@fullgrid/tt-core";
import type { Axis } from "./field";

const POINTS = 8;

/** A train with one core per axis, interpolated to other axes. More than a step past its own, it stays level. */
export function resample(train: TensorTrain, from: readonly Axis[], to: readonly Axis[]): TensorTrain {
  return { cores: train.cores.map((core, k) => resampleCore(core, from[k], to[k])) };
}

function resampleCore(core: Core, from: Axis, to: Axis): Core {
  if (from.start === to.start && from.step === to.step && from.size === to.size) return core;
  const { left, size, right } = core;
  const data = new Float64Array(left * to.size * right);
  const weights = new Float64Array(Math.min(POINTS, size));
  for (let node = 0; node < to.size; node++) {
    const position = Math.min(Math.max((to.start + node * to.step - from.start) / from.step, -1), size);
    const first = lagrangeWeights(position, size, POINTS, weights);
    for (let a = 0; a < left; a++) {
      const target = (a * to.size + node) * right;
      for (let k = 0; k < weights.length; k++) {
        const source = (a * size + first + k) * right;
        for (let b = 0; b < right; b++) data[target + b] += weights[k] * core.data[source + b];
      }
    }
  }
  return { left, size: to.size, right, data };
}

import type { TensorTrain } from "@fullgrid/tt-core";
import type { Sample } from "./sample";

/** Each mode's weights, scaled to unit length. */
export function unitWeights(weights: readonly ArrayLike<number>[]): Float64Array[] {
  if (weights.length === 0) throw new RangeError("weights must hold one vector per mode, and it is empty.");
  return weights.map((weight, mode) => {
    const values = new Float64Array(weight);
    let [least, largest, squares] = [Infinity, 0, 0];
    for (let at = 0; at < values.length; at++) {
      least = Math.min(least, values[at]);
      largest = Math.max(largest, values[at]);
    }
    if (!(least > 0 && least <= largest && largest < Infinity)) {
      throw new RangeError(`weights[${mode}] must hold one positive, finite number for each index of its mode.`);
    }
    for (let at = 0; at < values.length; at++) squares += (values[at] /= largest) ** 2;
    for (let at = 0; at < values.length; at++) values[at] /= Math.sqrt(squares);
    return values;
  });
}

/** @throws RangeError unless the inputs and the pivots belong to a tensor with the weights' sizes. */
export function checkSizes(
  weights: readonly Float64Array[],
  inputs: readonly TensorTrain[],
  samples: readonly Sample[],
): void {
  const sizes = weights.map((weight) => weight.length).join(" × ");
  inputs.forEach(({ cores }, input) => {
    const own = cores.map((core) => core.size).join(" × ");
    if (own !== sizes)
      throw new RangeError(`inputs[${input}] has the mode sizes ${own}, but the weights have ${sizes}.`);
  });
  if (samples.length !== weights.length || !samples.every((sample) => fits(sample, weights))) {
    throw new RangeError(`start holds pivots of a tensor that is not ${sizes}.`);
  }
}

// Each sample repeats its parents' indices, so only its last mode is new.
function fits({ modes, indices }: Sample, weights: readonly Float64Array[]): boolean {
  const depth = modes.length;
  for (let at = depth - 1; depth > 0 && at < indices.length; at += depth) {
    if (indices[at] >= weights[modes[depth - 1]].length) return false;
  }
  return true;
}

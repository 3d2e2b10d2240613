import { checkDenseSize, checkSizes } from "../checks";
import { readOptions, type RoundOptions } from "../rounding/options";
import type { TensorTrain } from "../types";
import { core, merge, product } from "./core";
import { sizesOf } from "./shape";
import { splitCores } from "./split";

/**
 * Compresses a dense tensor by TT-SVD (Oseledets 2011). In `data` the last mode varies fastest, as in NumPy.
 *
 * @throws RangeError if the sizes do not match the data, or an entry is not finite.
 * @example
 * const x = fromDense(samples, [16, 16, 16], { tolerance: 1e-8 });
 */
export function fromDense(data: ArrayLike<number>, sizes: readonly number[], options: RoundOptions = {}): TensorTrain {
  return compress("fromDense", Float64Array.from(data), sizes, options);
}

export function compress(
  caller: string,
  data: Float64Array,
  sizes: readonly number[],
  options: RoundOptions,
): TensorTrain {
  checkSizes(caller, sizes);
  if (data.length !== product(sizes)) {
    throw new RangeError(
      `${caller}: sizes [${sizes.join(", ")}] need ${product(sizes)} entries, but got ${data.length}.`,
    );
  }
  const at = data.findIndex((value) => !Number.isFinite(value));
  if (at >= 0) throw new RangeError(`${caller}: entry ${at} is ${data[at]}.`);
  return { cores: splitCores([core(1, data.length, 1, data)], [sizes], readOptions(caller, options)) };
}

/**
 * Every entry, with the last mode varying fastest.
 *
 * @throws RangeError if there are more than 2³⁰.
 */
export function toDense(x: TensorTrain): Float64Array {
  checkDenseSize("toDense", product(sizesOf(x)));
  // Two halves that meet in the middle stay far smaller than the result.
  const one = core(1, 1, 1, Float64Array.of(1));
  const middle = Math.ceil(x.cores.length / 2);
  const head = x.cores.slice(0, middle).reduce(merge, one);
  const tail = x.cores.slice(middle).reduceRight((merged, each) => merge(each, merged), one);
  return merge(head, tail).data;
}

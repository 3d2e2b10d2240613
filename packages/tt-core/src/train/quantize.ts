import { checkDenseSize, checkFinite, groupsOf } from "../checks";
import { readOptions, type RoundOptions } from "../rounding/options";
import type { TensorTrain } from "../types";
import { merge, product } from "./core";
import { orthogonalCores } from "./orthogonalize";
import { restoreExponent } from "./scaling";
import { sizesOf } from "./shape";
import { splitCores } from "./split";

/**
 * Splits each mode of size 2ᶜ into c modes of size 2, most significant bit first, so the dense order stays the same.
 * A mode of size 1 stays as it is.
 *
 * @throws RangeError if a size is not a power of two, or a core is not finite.
 */
export function quantize(x: TensorTrain, options: RoundOptions = {}): TensorTrain {
  const truncation = readOptions("quantize", options);
  checkFinite("quantize", x);
  const parts = x.cores.map(({ size }, mode) => {
    const bits = Math.round(Math.log2(size));
    if (2 ** bits !== size)
      throw new RangeError(`quantize: mode ${mode} has size ${size}, which is not a power of two.`);
    return bits === 0 ? [1] : new Array<number>(bits).fill(2);
  });
  const { cores, exponent } = orthogonalCores(x, 0);
  const split = splitCores(cores, parts, truncation);
  return { cores: restoreExponent(split, exponent, split.length - 1) };
}

/**
 * Merges neighbouring cores, exactly: the first `counts[0]` into one, then the next `counts[1]`, and so on.
 *
 * @example
 * const perAxis = fuse(quantize(threeAxesOf256), [8, 8, 8]);
 */
export function fuse(x: TensorTrain, counts: readonly number[]): TensorTrain {
  const cores = groupsOf("fuse", x.cores, counts).map((group) => {
    checkDenseSize("fuse", group[0].left * product(sizesOf({ cores: group })) * group[group.length - 1].right);
    return group.reduce(merge);
  });
  return { cores };
}

import { checkFinite } from "../checks";
import { createScratch } from "../linalg/scratch";
import { asOperator, asTrain } from "../operator/flatten";
import { multiplyLeft, multiplyRight, tall, wide } from "../train/core";
import type { TensorTrain, TrainOperator } from "../types";
import { roundChain, type Chain } from "./chain";
import { readOptions, type RoundOptions } from "./options";

/**
 * Lowers a train's ranks as far as the tolerance allows (Oseledets 2011). All cores of the result but the last have
 * orthonormal columns, unless the norm is beyond the range of a double. O(d n r³).
 *
 * @throws RangeError if a core is not finite.
 * @example
 * const compact = round(add(x, y), { tolerance: 1e-8 });
 */
export function round(x: TensorTrain, options: RoundOptions = {}): TensorTrain {
  checkFinite("round", x);
  return roundChain(chainOf(x), readOptions("round", options));
}

/** `round` for an operator, in the Frobenius norm of its matrix. */
export function roundOperator(a: TrainOperator, options: RoundOptions = {}): TrainOperator {
  checkFinite("roundOperator", a);
  return asOperator(roundChain(chainOf(asTrain(a)), readOptions("roundOperator", options)), a.cores);
}

function chainOf({ cores }: TensorTrain): Chain {
  const scratch = createScratch();
  return {
    length: cores.length,
    multiplyLeft: (k, factor) => multiplyLeft(factor, cores[k], scratch(factor.rows * wide(cores[k]).cols)),
    multiplyRight: (k, factor) => multiplyRight(cores[k], factor, scratch(tall(cores[k]).rows * factor.cols)),
  };
}

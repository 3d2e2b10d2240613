import { checkFinite, checkSameSizes } from "../checks";
import { matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import { rowFactor } from "../linalg/qr";
import type { TensorTrain } from "../types";
import { multiplyLeft, multiplyRight, tall, wide } from "./core";
import { extractExponent, timesPowerOfTwo } from "./scaling";
import { sizesOf } from "./shape";

/** The sum of the products of all entries. It overflows only if the result does. O(d n r³). */
export function inner(x: TensorTrain, y: TensorTrain): number {
  checkSameSizes("inner", sizesOf(x), sizesOf(y));
  let carry = matrix(1, 1, [1]);
  let exponent = 0;
  x.cores.forEach((core, k) => {
    const half = multiplyLeft(carry, y.cores[k]); // (a, c) × (c, i, d) → (a, i, d)
    exponent += extractExponent(half.data);
    carry = multiply(tall(core), tall(half), { transposeA: true }); // (a, i, b) × (a, i, d) → (b, d)
    exponent += extractExponent(carry.data);
  });
  return timesPowerOfTwo(carry.data[0], exponent);
}

/**
 * The Frobenius norm. It comes from QR, so that the norm of a difference keeps the digits that √inner(x, x) would
 * lose. It overflows only if the result does; `logNorm` never does. O(d n r³).
 *
 * @throws RangeError if a core is not finite.
 */
export function norm(x: TensorTrain): number {
  const { mantissa, exponent } = scaledNorm("norm", x);
  return timesPowerOfTwo(mantissa, exponent);
}

/**
 * The natural logarithm of the Frobenius norm, for trains whose norm is beyond the range of a double.
 *
 * @throws RangeError if a core is not finite.
 */
export function logNorm(x: TensorTrain): number {
  const { mantissa, exponent } = scaledNorm("logNorm", x);
  return Math.log(mantissa) + exponent * Math.LN2;
}

function scaledNorm(caller: string, x: TensorTrain): { mantissa: number; exponent: number } {
  checkFinite(caller, x);
  let factor = matrix(1, 1, [1]);
  let exponent = 0;
  for (let k = x.cores.length - 1; k >= 0; k--) {
    factor = rowFactor(wide(multiplyRight(x.cores[k], factor)), 0);
    exponent += extractExponent(factor.data);
  }
  return { mantissa: Math.abs(factor.data[0]), exponent };
}

import {
  constant,
  identityOperator,
  kronecker,
  kroneckerOperators,
  sizesOf,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { coreOf } from "./chain";
import { checkBinary, checkBits, checkCount, checkIndex } from "./checks";
import { digitsOf, totalBits } from "./grid";

/**
 * An operator on one axis of several, in serial order: `I ⊗ … ⊗ operator ⊗ … ⊗ I`.
 *
 * @param bits - The size of each axis's register.
 * @example
 * const alongY = embed(firstDerivative(y), [x.bits, y.bits, z.bits], 1);
 */
export function embed(operator: TrainOperator, bits: readonly number[], axis: number): TrainOperator {
  checkRegisters(bits, axis);
  checkCount("cores", operator.cores.length, bits[axis]);
  return kroneckerOperators(...bits.map((count, k) => (k === axis ? operator : identityOperator(binary(count)))));
}

/** A function of one axis as a function of several, in serial order. */
export function embedVector(train: TensorTrain, bits: readonly number[], axis: number): TensorTrain {
  checkRegisters(bits, axis);
  checkCount("cores", train.cores.length, bits[axis]);
  return kronecker(...bits.map((count, k) => (k === axis ? train : constant(binary(count), 1))));
}

/**
 * Lays `face`, a function of all the other axes, on the plane where `axis` is at node `index`, with zero elsewhere.
 * The new register is made of square cores that pass the bond through (Arenstein and Kastoryano 2026), so no rank grows.
 *
 * @param bits - The size of each register of the result.
 */
export function insertFace(face: TensorTrain, bits: readonly number[], axis: number, index: number): TensorTrain {
  checkRegisters(bits, axis);
  checkIndex("index", index, 2 ** bits[axis] - 1);
  checkBinary(sizesOf(face));
  checkCount("cores", face.cores.length, totalBits(bits) - bits[axis]);
  const at = totalBits(bits.slice(0, axis));
  const rank = at === 0 ? 1 : face.cores[at - 1].right;
  const squares = digitsOf(index, bits[axis]).map((digit) =>
    coreOf(rank, 2, rank, (from, bit, to) => Number(from === to && bit === digit)),
  );
  return { cores: face.cores.toSpliced(at, 0, ...squares) };
}

function checkRegisters(bits: readonly number[], axis: number): void {
  bits.forEach(checkBits);
  checkIndex("axis", axis, bits.length - 1);
}

function binary(bits: number): number[] {
  return new Array<number>(bits).fill(2);
}

import { type Core, orthogonalize, round, sizesOf, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import { matrix, multiply, pivotedQr } from "@fullgrid/tt-core/linalg";
import { asOperator, asTrain, coreOf } from "./chain";
import { checkBinary, checkBits, checkCount } from "./checks";
import { totalBits } from "./grid";

export interface ReorderOptions {
  /** Bound on the Frobenius error, relative to the train's norm. @defaultValue 1e-12 */
  readonly tolerance?: number;
}

/**
 * The product of one function an axis, in interleaved order: every axis's first bit, then every second bit, and so on.
 * An axis with fewer bits drops out early. Exact; the ranks multiply.
 */
export function interleave(trains: readonly TensorTrain[]): TensorTrain {
  if (trains.length === 0) throw new RangeError("There is nothing to interleave. Give at least one train.");
  const bonds = trains.map(() => 1);
  const cores = interleavedOrder(trains.map((train) => train.cores.length)).map(({ axis, level }) => {
    const core = trains[axis].cores[level];
    bonds[axis] = core.right;
    return widen(core, product(bonds.slice(0, axis)), product(bonds.slice(axis + 1)));
  });
  return { cores };
}

/** The Kronecker product of one binary operator an axis, in the order of {@link interleave}. */
export function interleaveOperators(operators: readonly TrainOperator[]): TrainOperator {
  for (const { cores } of operators)
    for (const side of ["rows", "cols"] as const) checkBinary(cores.map((c) => c[side]));
  return asOperator(interleave(operators.map(asTrain)));
}

/**
 * Moves a train from serial order (axis by axis) to interleaved order (scale by scale). Functions that couple their
 * axes closely, such as a ridge along the diagonal, have far lower ranks there; separable ones have higher.
 *
 * @param bits - The size of each axis's register.
 */
export function toInterleaved(train: TensorTrain, bits: readonly number[], options: ReorderOptions = {}): TensorTrain {
  const serial = serialPlaces(bits);
  const places = serial.map((_, core) => serial.indexOf(core));
  return permute(train, places, options);
}

/** The inverse of {@link toInterleaved}. */
export function toSerial(train: TensorTrain, bits: readonly number[], options: ReorderOptions = {}): TensorTrain {
  return permute(train, serialPlaces(bits), options);
}

function interleavedOrder(bits: readonly number[]): { axis: number; level: number }[] {
  return bits
    .flatMap((count, axis) => Array.from({ length: count }, (_, level) => ({ axis, level })))
    .sort((a, b) => a.level - b.level || a.axis - b.axis);
}

/** Where each core of an interleaved train stands in the serial one. */
function serialPlaces(bits: readonly number[]): number[] {
  bits.forEach(checkBits);
  return interleavedOrder(bits).map(({ axis, level }) => totalBits(bits.slice(0, axis)) + level);
}

/** I ⊗ core ⊗ I on the bonds, so that the other axes' bonds pass through. */
function widen({ left, size, right, data }: Core, before: number, after: number): Core {
  return coreOf(before * left * after, size, before * right * after, (from, index, to) => {
    const [row, column] = [Math.floor(from / after), Math.floor(to / after)];
    const passes = from % after === to % after && Math.floor(row / left) === Math.floor(column / right);
    return passes ? data[((row % left) * size + index) * right + (column % right)] : 0;
  });
}

/** A bubble sort of the cores. Each pass carries the orthogonality centre along, which makes its truncations safe. */
function permute(train: TensorTrain, destinations: readonly number[], options: ReorderOptions): TensorTrain {
  checkCount("cores", train.cores.length, destinations.length);
  checkBinary(sizesOf(train));
  const places = [...destinations];
  // There are fewer passes than cores, and each truncates every bond once.
  const share = (options.tolerance ?? 1e-12) / places.length ** 2;
  let cores = [...train.cores];
  while (places.some((place, k) => place !== k)) {
    cores = [...orthogonalize({ cores }, 0).cores];
    for (let k = 0; k + 1 < cores.length; k++) {
      const exchanged = places[k] > places[k + 1];
      if (exchanged) places.splice(k, 2, places[k + 1], places[k]);
      cores.splice(k, 2, ...(exchanged ? exchange : advance)(cores[k], cores[k + 1], share));
    }
  }
  return round({ cores }, { tolerance: share * places.length });
}

function advance(first: Core, second: Core, tolerance: number): Core[] {
  return split(join(first, second), first.size, tolerance);
}

/** (a, i, b) × (b, j, c) → (a, ij, c) */
function join(first: Core, second: Core): Core {
  const { data } = multiply(
    matrix(first.left * first.size, first.right, first.data),
    matrix(second.left, second.size * second.right, second.data),
  );
  return { left: first.left, size: first.size * second.size, right: second.right, data };
}

/** (a, ij, c) → (a, i, b) × (b, j, c), the first of them orthogonal */
function split({ left, size, right, data }: Core, firstSize: number, tolerance: number): Core[] {
  const secondSize = size / firstSize;
  const { q, r, rank } = pivotedQr(matrix(left * firstSize, secondSize * right, data), { tolerance });
  return [
    { left, size: firstSize, right: rank, data: q.data },
    { left: rank, size: secondSize, right, data: r.data },
  ];
}

function exchange(first: Core, second: Core, tolerance: number): Core[] {
  const { left, size, right, data } = join(first, second);
  const turned = coreOf(left, size, right, (a, ji, c) => {
    const ij = (ji % first.size) * second.size + Math.floor(ji / first.size);
    return data[(a * size + ij) * right + c];
  });
  return split(turned, second.size, tolerance);
}

function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

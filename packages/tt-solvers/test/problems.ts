import {
  addOperators,
  identityOperator,
  kroneckerOperators,
  operatorFromDense,
  operatorToDense,
  randomTrain,
  roundOperator,
  scaleOperator,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { matrix, multiply, solve } from "@fullgrid/tt-core/linalg";
import fc from "fast-check";

export const binary = (bits: number): number[] => Array(bits).fill(2);
export const distance = (x: Float64Array, y: Float64Array) => Math.hypot(...x.map((value, i) => value - y[i]));
export const length = (x: Float64Array) => Math.hypot(...x);

export const denseApply = (operator: TrainOperator, x: Float64Array) =>
  multiply(operatorToDense(operator), matrix(x.length, 1, x)).data;
export const denseSolve = (operator: TrainOperator, b: Float64Array) =>
  solve(operatorToDense(operator), matrix(b.length, 1, b)).data;

/** −u″ + speed · u′ on (0, 1) with zero ends, by centred differences, on a grid of the product of `sizes`. */
export function convectionDiffusion(sizes: number[], speed = 0): TrainOperator {
  const n = sizes.reduce((product, size) => product * size);
  const dense = matrix(n, n);
  for (let i = 0; i < n; i++) {
    dense.data[i * n + i] = 2 * (n + 1) ** 2;
    if (i > 0) dense.data[i * n + i - 1] = -((n + 1) ** 2) - (speed * (n + 1)) / 2;
    if (i < n - 1) dense.data[i * n + i + 1] = -((n + 1) ** 2) + (speed * (n + 1)) / 2;
  }
  return operatorFromDense(dense, sizes, sizes, { tolerance: 1e-13 });
}

/** A ⊗ I + I ⊗ A. */
export function onSquare(line: TrainOperator): TrainOperator {
  const identity = identityOperator(line.cores.map((core) => core.rows));
  const sum = addOperators(kroneckerOperators(line, identity), kroneckerOperators(identity, line));
  return roundOperator(sum, { tolerance: 1e-14 });
}

export function randomOperator(rows: number[], cols: number[], rank: number, seed: number): TrainOperator {
  const { cores } = randomTrain(
    rows.map((size, k) => size * cols[k]),
    rank,
    seed,
  );
  return { cores: cores.map(({ left, right, data }, k) => ({ left, rows: rows[k], cols: cols[k], right, data })) };
}

/** Non-symmetric systems with a definite symmetric part, on modes of any size. */
export const smallSystems = () =>
  fc
    .record({
      sizes: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 4 }),
      rank: fc.integer({ min: 1, max: 3 }),
      seed: fc.nat(),
    })
    .map(({ sizes, rank, seed }) => {
      const noise = randomOperator(sizes, sizes, rank, seed);
      const shrunk = scaleOperator(noise, 0.9 / length(operatorToDense(noise).data));
      return {
        sizes,
        seed,
        operator: addOperators(identityOperator(sizes), shrunk),
        rhs: randomTrain(sizes, rank, seed + 1),
      };
    });

import {
  addOperators,
  apply,
  constant,
  identityOperator,
  kroneckerOperators,
  maxRankOf,
  randomTrain,
  rankOne,
  ranksOf,
  scale,
  scaleOperator,
  type TensorTrain,
  toDense,
  type TrainOperator,
} from "@fullgrid/tt-core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { relativeResidual, solveAls, solveAmen, solveMals } from "../src";
import {
  binary,
  convectionDiffusion,
  denseApply,
  denseSolve,
  distance,
  length,
  onSquare,
  randomOperator,
  smallSystems,
} from "./problems";

const denseResidual = (operator: TrainOperator, solution: TensorTrain, rhs: TensorTrain) =>
  distance(denseApply(operator, toDense(solution)), toDense(rhs)) / length(toDense(rhs));

const poisson = onSquare(convectionDiffusion(binary(5)));
const ones = constant(binary(10), 1);

describe.each([
  ["ALS", solveAls],
  ["MALS", solveMals],
  ["AMEn", solveAmen],
])("%s", (_, solver) => {
  test("matches a dense solve of a non-symmetric system with any mode sizes", () => {
    fc.assert(
      fc.property(smallSystems(), fc.constantFrom("residual", "norm"), ({ operator, rhs }, truncation) => {
        const result = solver(operator, rhs, { tolerance: 1e-10, maxRank: 16, truncation });
        const exact = denseSolve(operator, toDense(rhs));
        expect(result.stopReason).toBe("converged");
        expect(distance(toDense(result.solution), exact)).toBeLessThan(1e-8 * length(exact));
      }),
      { numRuns: 40 },
    );
  });

  test("reports the true residual, and converges only by it, whatever stops it", () => {
    const limits = fc.record({ maxRank: fc.integer({ min: 1, max: 4 }), maxSweeps: fc.integer({ min: 1, max: 4 }) });
    fc.assert(
      fc.property(smallSystems(), limits, ({ operator, rhs }, options) => {
        const { solution, residual, converged, sweeps } = solver(operator, rhs, { ...options, tolerance: 1e-3 });
        expect(residual).toBeCloseTo(denseResidual(operator, solution, rhs), 12);
        expect(converged).toBe(residual! <= 1e-3);
        expect(maxRankOf(solution)).toBeLessThanOrEqual(options.maxRank);
        expect(sweeps).toBeLessThanOrEqual(options.maxSweeps);
      }),
      { numRuns: 40 },
    );
  });

  test("stays at the exact solution, verified or not", () => {
    fc.assert(
      fc.property(smallSystems(), ({ operator, rhs: exact }) => {
        const rhs = apply(operator, exact);
        expect(solver(operator, rhs, { start: exact })).toMatchObject({ solution: exact, converged: true, sweeps: 0 });
        const blind = solver(operator, rhs, { start: exact, verify: false, tolerance: 1e-12 });
        expect(blind).toMatchObject({ converged: false, residual: null });
        expect(distance(toDense(blind.solution), toDense(exact))).toBeLessThan(1e-10 * length(toDense(exact)));
      }),
      { numRuns: 25 },
    );
  });

  test("takes a sum of terms, rectangular operators among them", () => {
    fc.assert(
      fc.property(smallSystems(), ({ sizes, seed, operator, rhs }) => {
        const wider = sizes.map((size) => size + 1);
        const term = {
          operator: randomOperator(sizes, wider, 2, seed),
          train: randomTrain(wider, 2, seed),
          factor: -3,
        };
        const { solution } = solver(operator, [{ train: rhs }, term], { tolerance: 1e-10, maxRank: 16 });
        const product = denseApply(term.operator, toDense(term.train));
        const sum = toDense(rhs).map((value, i) => value - 3 * product[i]);
        expect(distance(denseApply(operator, toDense(solution)), sum)).toBeLessThan(1e-9 * length(sum));
      }),
      { numRuns: 25 },
    );
  });

  test.each([0, 30, 300])("solves convection at speed %d against diffusion, by iterative local solves", (speed) => {
    const operator = onSquare(convectionDiffusion([4, 4, 2], speed));
    const rhs = constant([4, 4, 2, 4, 4, 2], 1);
    const { solution, converged } = solver(operator, rhs, { tolerance: 1e-7, maxRank: 32 });
    expect(converged).toBe(true);
    expect(denseResidual(operator, solution, rhs)).toBeLessThan(1e-7);
  });

  test("names a rank cap that is too low", () => {
    const result = solver(poisson, ones, { maxRank: 3, maxSweeps: 100 });
    expect(result).toMatchObject({ converged: false, stopReason: "maxRank" });
    expect(result.residual).toBeCloseTo(denseResidual(poisson, result.solution, ones), 9);
  });

  test("gives zero for a zero right-hand side", () => {
    for (const start of [undefined, ones]) {
      const { solution, converged } = solver(poisson, scale(ones, 0), { start });
      expect(converged).toBe(true);
      expect(length(toDense(solution))).toBeLessThan(1e-12);
    }
  });

  test("does not converge on a singular system", () => {
    const result = solver(scaleOperator(poisson, 0), ones, { maxSweeps: 4 });
    expect(result.converged).toBe(false);
    expect(result.residual).toBeCloseTo(1, 12);
  });

  test.each([1e-170, 1e170])("solves a right-hand side of size %d", (size) => {
    const { solution, converged } = solver(poisson, scale(ones, size), { tolerance: 1e-6, maxRank: 20 });
    expect(converged).toBe(true);
    expect(denseResidual(poisson, scale(solution, 1 / size), ones)).toBeLessThan(1e-6);
  });

  test("stops when onSweep says so", () => {
    const result = solver(poisson, ones, { onSweep: ({ sweeps }) => sweeps < 2 });
    expect(result).toMatchObject({ stopReason: "cancelled", sweeps: 2, converged: false });
  });

  test("names bad input", () => {
    expect(() => solver(poisson, constant([2, 2], 1))).toThrow(/right-hand side's modes have sizes \[2, 2\]/);
    expect(() => solver(poisson, ones, { start: constant([2], 1) })).toThrow(/guess/);
    expect(() => solver(randomOperator([2], [3], 1, 1), constant([2], 1))).toThrow(/columns/);
    expect(() => solver(poisson, [])).toThrow(/no terms/);
    expect(() => solver(poisson, [{ train: ones, factor: NaN }])).toThrow(/factor is NaN/);
    expect(() => solver(poisson, ones, { tolerance: 0 })).toThrow(/tolerance/);
    expect(() => solver(poisson, ones, { maxRank: 1.5 })).toThrow(/maxRank/);
    const broken = { cores: [{ left: 1, size: 2, right: 1, data: Float64Array.of(1, NaN) }] };
    expect(() => solver(identityOperator([2]), broken)).toThrow(/NaN in core 0/);
  });
});

test("ALS keeps the ranks of its start", () => {
  const start = randomTrain(binary(10), 5, 1);
  expect(ranksOf(solveAls(poisson, ones, { start, maxSweeps: 3 }).solution)).toEqual(ranksOf(start));
});

test("AMEn escapes a start that is orthogonal to the right-hand side", () => {
  const corner = (bit: number) => rankOne(binary(8).map(() => Float64Array.of(1 - bit, bit)));
  const { solution, converged } = solveAmen(identityOperator(binary(8)), corner(1), { start: corner(0) });
  expect(converged).toBe(true);
  expect(distance(toDense(solution), toDense(corner(1)))).toBeLessThan(1e-8);
});

test("AMEn solves with one large core per axis", () => {
  const [operator, rhs] = [onSquare(convectionDiffusion([100], 10)), constant([100, 100], 1)];
  const { solution, converged } = solveAmen(operator, rhs, { tolerance: 1e-8 });
  expect(converged).toBe(true);
  expect(relativeResidual(operator, solution, rhs)).toBeLessThan(1e-8);
});

test("one unverified sweep from a near start gains digits and respects the cap", () => {
  const operator = addOperators(identityOperator(binary(10)), scaleOperator(poisson, 1e-4));
  const start = solveAmen(poisson, ones).solution;
  const options = { start, maxSweeps: 1, maxRank: 14, truncation: "norm", verify: false } as const;
  const { solution, sweeps } = solveAmen(operator, start, options);
  expect([sweeps, maxRankOf(solution)]).toEqual([1, 14]);
  expect(denseResidual(operator, solution, start)).toBeLessThan(1e-2 * denseResidual(operator, start, start));
});

test("MALS converges where the operator links two modes across a third", () => {
  const sizes = [3, 3, 3];
  const link = (seed: number) => randomOperator([3], [3], 1, seed);
  const coupling = kroneckerOperators(link(1), identityOperator([3]), link(2));
  const operator = addOperators(identityOperator(sizes), scaleOperator(coupling, 0.05));
  const rhs = randomTrain(sizes, 1, 3);
  expect(solveMals(operator, rhs, { verify: false }).solution.cores[0].right).toBe(1);
  const { solution, converged } = solveMals(operator, rhs, { tolerance: 1e-10 });
  expect(converged).toBe(true);
  expect(distance(toDense(solution), denseSolve(operator, toDense(rhs)))).toBeLessThan(1e-8);
});

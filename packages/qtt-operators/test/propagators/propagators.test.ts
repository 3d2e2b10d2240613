import { fromDense, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyKronecker, heatPropagator, hermiteGrid, hermitePropagator, type BandedMatrix } from "../../src/index";

const GRID = { start: -12, step: 0.1, size: 241 };
const NODES = Array.from({ length: GRID.size }, (_, node) => GRID.start + node * GRID.step);
const within = (least: number, most: number) => fc.double({ min: least, max: most, noNaN: true });

function times({ width, starts, data }: BandedMatrix, values: ArrayLike<number>) {
  return Array.from(starts, (start, row) =>
    data.subarray(row * width, (row + 1) * width).reduce((sum, entry, at) => sum + entry * values[start + at], 0),
  );
}

test("the heat step damps a wave exactly, however small the variance is beside the step", () => {
  fc.assert(
    fc.property(within(-2, 2), within(0, 1), within(0, 2), (target, deviation, frequency) => {
      const wave = NODES.map((x) => Math.cos(frequency * x));
      const exact = Math.exp(-0.5 * (frequency * deviation) ** 2) * Math.cos(frequency * target);
      expect(times(heatPropagator(GRID, [target], deviation ** 2), wave)[0]).toBeCloseTo(exact, 7);
    }),
  );
});

test("a line is kept, up to the ends and beyond them", () => {
  fc.assert(
    fc.property(within(-13, 13), within(0, 20), (target, variance) => {
      const line = NODES.map((x) => 1 + x / 10);
      expect(times(heatPropagator(GRID, [target], variance), line)[0]).toBeCloseTo(1 + target / 10, 6);
    }),
  );
});

test("a Hermite grid gives the exact mean of a polynomial", () => {
  fc.assert(
    fc.property(fc.integer({ min: 5, max: 15 }), within(-1, 1), within(0, 1), (size, mean, variance) => {
      const grid = hermiteGrid(size, 1.3);
      const fourth = grid.nodes.map((x) => x ** 4);
      const exact = mean ** 4 + 6 * mean ** 2 * variance + 3 * variance ** 2;
      expect(times(hermitePropagator(grid, [mean], variance), fourth)[0]).toBeCloseTo(exact, 9);
      expect(fourth.reduce((sum, value, node) => sum + value * grid.masses[node], 0)).toBeCloseTo(3 * 1.3 ** 4, 9);
    }),
  );
});

test("a Kronecker product acts on a train as on the dense tensor", () => {
  const [rows, cols] = [60, 7];
  const entry = (i: number, j: number) => Math.sin(0.3 * i * j + i);
  const train = fromDense(
    Float64Array.from({ length: rows * cols }, (_, at) => entry(Math.floor(at / cols), at % cols)),
    [rows, cols],
  );
  const first = heatPropagator(
    { start: 0, step: 1, size: rows },
    Array.from({ length: 100 }, (_, at) => 0.6 * at),
    2,
  );
  const second = hermitePropagator(hermiteGrid(cols, 1), [-0.5, 0.2, 1], 0.3);
  const halfway = Array.from({ length: cols }, (_, j) =>
    times(
      first,
      Array.from({ length: rows }, (_, i) => entry(i, j)),
    ),
  );
  const dense = halfway[0].flatMap((_, i) =>
    times(
      second,
      halfway.map((column) => column[i]),
    ),
  );
  const result = toDense(applyKronecker([first, second], train));
  expect(result).toHaveLength(300);
  dense.forEach((value, at) => expect(result[at]).toBeCloseTo(value, 10));
  expect(() => applyKronecker([second, first], train)).toThrow(/take 7 × 60, but the train is 60 × 7/);
});

test("bad grids are refused", () => {
  expect(() => heatPropagator(GRID, [0], -1)).toThrow(/variance of at least 0/);
  expect(() => hermiteGrid(0, 1)).toThrow(/positive whole size/);
});

test.each([0, 0.001, 0.3])("derivatives of the mean of exp(x / 2) are exact at a variance of %d", (variance) => {
  const [even, hermite] = [{ start: -8, step: 0.1, size: 161 }, hermiteGrid(15, 1)];
  const evenNodes = Float64Array.from({ length: even.size }, (_, node) => even.start + node * even.step);
  for (const derivative of [1, 2, 3]) {
    const cases = [
      { nodes: evenNodes, factor: heatPropagator(even, [0.37], variance, derivative) },
      { nodes: hermite.nodes, factor: hermitePropagator(hermite, [0.37], variance, derivative) },
    ];
    for (const { nodes, factor } of cases) {
      const core = { left: 1, size: nodes.length, right: 1, data: nodes.map((node) => Math.exp(node / 2)) };
      const [mean] = applyKronecker([factor], { cores: [core] }).cores[0].data;
      expect(mean).toBeCloseTo(Math.exp(0.37 / 2 + variance / 8) / 2 ** derivative, 6);
    }
  }
});

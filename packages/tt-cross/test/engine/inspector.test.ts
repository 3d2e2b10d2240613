// Functions on which a cross is prone to stop early. Each result is compared with every entry.
import { entry, maxRankOf } from "@fullgrid/tt-core";
import { describe, expect, test } from "vitest";
import { cross } from "../../src";
import { bump, fromTable, onBits, onCube, PIVOTINGS, sum, tabulate, worstError } from "../tensors";

const inCorner = (x: number[], odd: number) => x.every((value, k) => (k % 2 === odd ? value < 0.3 : value > 0.7));

const TRAPS = {
  "separate peaks": onCube(
    4,
    18,
    (x) => bump(x, [0.1, 0.9, 0.2, 0.3], 0.02) + 0.4 * bump(x, [0.8, 0.1, 0.7, 0.9], 0.02),
  ),
  "a peak on a slope": onCube(4, 18, (x) => 1 / (1 + sum(x)) + 0.4 * bump(x, [0.8, 0.1, 0.7, 0.9], 0.03)),
  "disconnected support": onCube(4, 18, (x) => (inCorner(x, 0) ? 1 : inCorner(x, 1) ? 0.4 : 0)),
  "a coupling of the first and last modes": onCube(6, 7, (x) => (x[0] === x[5] ? 2 : 1)),
  "a simplex": onCube(5, 10, (x) => (sum(x) < 1.01 ? 1 : 0)),
  "the largest coordinate": onCube(5, 10, (x) => Math.max(...x)),
  "a kink in a corner": onCube(5, 10, (x) => Math.max(0, sum(x) - 4.2)),
  "underflow on most of the box": onCube(4, 18, (x) => bump(x, [0.3, 0.7, 0.6, 0.2], 0.007)),
  "values near overflow": onCube(4, 12, (x) => 1e300 / (1 + sum(x))),
  "values near underflow": onCube(4, 12, (x) => 1e-300 / (1 + sum(x))),
  "quantized peaks": onBits(17, (x) => bump([x], [0.2], 1e-3) + 0.4 * bump([x], [0.77], 1e-3)),
  "a jump just past the middle": onBits(17, (x) => (x < 0.50003 ? 1 : 0)),
  "a staircase": onBits(17, (x) => Math.floor(7.3 * x)),
  "kinks between coarse nodes": onBits(17, (x) =>
    sum([0.061, 0.377, 0.822, 0.941].map((at, k) => (k - 1.5) * Math.abs(x - at))),
  ),
  "small steps on a wave": onBits(17, (x) => Math.sin(3 * x) + 0.1 * Math.floor(5.77 * x)),
};

test.each(Object.entries(TRAPS))("%s is right everywhere once it converges", (_, tensor) => {
  const table = tabulate(tensor);
  const { f, sizes } = fromTable(table, tensor.sizes);
  for (const pivoting of PIVOTINGS) {
    const { train, stop } = cross(f, sizes, { pivoting, tolerance: 1e-9 });
    expect(stop).toBe("converged");
    expect(worstError(train, table)).toBeLessThan(1e-8);
  }
});

describe.each(PIVOTINGS)("with %s pivoting", (pivoting) => {
  test("sin(10x) has rank 2, though the first pivot is at its zero", () => {
    const wave = onBits(14, (x) => Math.sin(10 * x));
    const { train, converged } = cross(wave.f, wave.sizes, { pivoting, pivots: [Array(14).fill(0)] });
    expect([converged, maxRankOf(train)]).toEqual([true, 2]);
    expect(worstError(train, tabulate(wave))).toBeLessThan(1e-12);
  });

  test("a function is found though every first sample of it is zero", () => {
    const tensor = onCube(4, 20, (x) => (x.every((value) => value > 0.6 && value < 0.76) ? sum(x) : 0));
    const samples: number[] = [];
    const f = (indices: Int32Array, count: number) => {
      const values = tensor.f(indices, count);
      samples.push(...Array.from(values));
      return values;
    };
    const { train, converged } = cross(f, tensor.sizes, { pivoting, check: { samples: 200 } });
    expect(samples.slice(0, 300)).toEqual(Array(300).fill(0));
    expect(converged).toBe(true);
    expect(worstError(train, tabulate(tensor))).toBeLessThan(1e-12);
  });

  test("a constant has rank 1", () => {
    const { f, sizes } = onCube(8, 10, () => -2.5);
    const { train, converged } = cross(f, sizes, { pivoting });
    expect([converged, maxRankOf(train)]).toEqual([true, 1]);
    expect(entry(train, [1, 2, 3, 4, 5, 6, 7, 8])).toBeCloseTo(-2.5, 12);
  });

  test("zero converges only where every entry was seen", () => {
    const zero = (_: Int32Array, count: number) => new Float64Array(count);
    expect(cross(zero, [5, 5, 5], { pivoting })).toMatchObject({ stop: "converged", error: 0 });
    const { stop, converged, train } = cross(zero, Array(8).fill(10), { pivoting });
    expect([stop, converged, entry(train, Array(8).fill(3))]).toEqual(["all-zero", false, 0]);
  });

  test("a single entry in 10⁸ is found from the caller's pivot", () => {
    const needle = [3, 1, 4, 1, 5, 9, 2, 6];
    const { f, sizes } = onCube(8, 10, (x) => 1 + sum(x) + (x.every((value, k) => value === needle[k] / 9) ? 5 : 0));
    const { train, converged } = cross(f, sizes, { pivoting, pivots: [needle] });
    expect(converged).toBe(true);
    expect(entry(train, needle)).toBeCloseTo(6 + 31 / 9, 10);
    expect(entry(train, needle.with(4, 4))).toBeCloseTo(1 + 30 / 9, 10);
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { approximate, approximateAsync, type Box, pointwise } from "../src";
import { bump, sum } from "./tensors";

const cube = (modes: number, lower = 0, upper = 1): Box => Array(modes).fill([lower, upper]);
const mass = (modes: number, width: number) => (width * Math.sqrt(2 * Math.PI)) ** modes;
const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test("an exponential on any box has its closed-form values and integral", () => {
  const axis = fc.record({ lower: within(-3, 3), width: within(0.01, 3), rate: within(0.1, 2), share: within(0, 1) });
  fc.assert(
    fc.property(fc.array(axis, { minLength: 1, maxLength: 5 }), (axes) => {
      const g = (x: number[]) => Math.exp(sum(x.map((value, k) => axes[k].rate * value)));
      const box: Box = axes.map(({ lower, width }) => [lower, lower + width]);
      const exact = axes.reduce(
        (all, { lower, width, rate }) => (all * Math.exp(rate * lower) * Math.expm1(rate * width)) / rate,
        1,
      );
      const point = axes.map(({ lower, width, share }) => lower + share * width);
      const { converged, integral, evaluate } = approximate(pointwise(g), box, { check: { samples: 200 } });
      expect(converged).toBe(true);
      expect(integral / exact).toBeCloseTo(1, 8);
      expect(Math.abs(evaluate(point) - g(point))).toBeLessThan(1e-7 * g(box.map(([, upper]) => upper)));
    }),
    { numRuns: 25 },
  );
});

test.each([
  ["sin(10x)", cube(1), ([x]) => Math.sin(10 * x), (1 - Math.cos(10)) / 10],
  ["a wave in 40 variables", cube(40), (x) => Math.cos(sum(x)), Math.cos(20) * (2 * Math.sin(0.5)) ** 40],
  ["a Gaussian that underflows on most of its box", cube(3, -40, 40), (x) => bump(x, [17, -9, 25], 1), mass(3, 1)],
  [
    "separate peaks",
    cube(2),
    (x) => bump(x, [0.2, 0.7], 0.02) + 0.4 * bump(x, [0.8, 0.2], 0.01),
    mass(2, 0.02) + 0.4 * mass(2, 0.01),
  ],
  ["a boundary layer", cube(2), ([x, y]) => Math.exp(-500 * x) + y, 0.502],
  ["a constant", cube(3, 1, 3), () => 2, 16],
])("the integral of %s is within its estimate", (_, box, g, exact) => {
  const { converged, integral, integralError } = approximate(pointwise(g), box);
  expect(converged).toBe(true);
  expect(Math.abs(integral - exact)).toBeLessThanOrEqual(integralError);
  expect(integralError).toBeLessThan(1e-7 * Math.abs(exact));
});

test("only the axis that needs more nodes gets them", () => {
  const { nodes } = approximate(
    pointwise(([x, y]) => Math.sin(60 * x) * y),
    cube(2),
  );
  expect(nodes.map(({ length }) => length)).toEqual([63, 15]);
});

test("a kink, a singular face and too few fixed nodes are reported as unresolved", () => {
  const kink = approximate(
    pointwise(([x]) => Math.abs(x - 0.3)),
    cube(1),
  );
  const face = approximate(
    pointwise(([x]) => Math.log(x)),
    cube(1),
  );
  const coarse = approximate(
    pointwise(([x]) => Math.sin(30 * x)),
    cube(1),
    { nodes: 7 },
  );
  expect([kink.stop, face.stop, coarse.stop]).toEqual(Array(3).fill("unresolved"));
  expect(Math.abs(kink.integral - 0.29)).toBeLessThan(kink.integralError);
  expect(Math.abs(face.integral + 1)).toBeLessThan(face.integralError);
});

test("a peak that no sample meets is found from the caller's pivot", () => {
  const centre = [0.31, 0.77, 0.12, 0.58, 0.43, 0.86];
  const f = pointwise((x) => 1 + bump(x, centre, 0.02));
  const { converged, evaluate } = approximate(f, cube(6), { pivots: [centre], tolerance: 1e-6 });
  expect(converged).toBe(true);
  expect(evaluate(centre)).toBeCloseTo(2, 5);
});

test("the budget holds over all stages, and the asynchronous form agrees", async () => {
  let calls = 0;
  const f = pointwise((x) => (calls++, 1 / (1 + sum(x))));
  expect(approximate(f, cube(6), { budget: { calls: 2000 } })).toMatchObject({ stop: "max-calls", calls });
  expect(calls).toBeLessThanOrEqual(2000);
  const later = await approximateAsync(async (points, count) => f(points, count), cube(3));
  expect(later.train).toEqual(approximate(f, cube(3)).train);
});

test("a NaN names its point, and nothing is extrapolated", () => {
  expect(() =>
    approximate(
      pointwise(([x]) => Math.sqrt(x)),
      [[-1, 1]],
    ),
  ).toThrow(/NaN at point \[-0\.\d+\]/);
  expect(() => approximate(pointwise(sum), [[1, 1]])).toThrow("box[0] must be");
  const { evaluate, evaluateMany } = approximate(pointwise(sum), cube(2));
  expect([...evaluateMany([0, 0, 1, 0.5])]).toEqual([expect.closeTo(0, 10), expect.closeTo(1.5, 10)]);
  expect(() => evaluate([0.5, 1.01])).toThrow("point[1] must be inside the box");
});

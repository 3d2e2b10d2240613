import { fromDense, scale, scaleOperator, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evolve, solveMals, thetaStep, timeSteps } from "../../src";
import { binary, convectionDiffusion, denseApply, distance, length, smallSystems } from "../problems";

const sizes = binary(6);
const heat = scaleOperator(convectionDiffusion(sizes), -1);
const sampled = (f: (x: number) => number) =>
  fromDense(
    Float64Array.from({ length: 64 }, (_, i) => f((i + 1) / 65)),
    sizes,
  );
const mode = sampled((x) => Math.sin(Math.PI * x));
const decay = (2 * 65 * Math.sin(Math.PI / 130)) ** 2;

test("a step satisfies the θ-scheme's equation", () => {
  fc.assert(
    fc.property(smallSystems(), fc.constantFrom(0, 0.3, 0.5, 1), ({ operator, rhs: state }, theta) => {
      const generator = scaleOperator(operator, -1);
      const result = thetaStep(generator, state, { from: 1, to: 1.25, theta }, { source: state, tolerance: 1e-11 });
      const [u, v] = [toDense(state), toDense(result.solution)];
      const slope = denseApply(
        generator,
        u.map((value, i) => theta * v[i] + (1 - theta) * value),
      );
      const expected = u.map((value, i) => value + 0.25 * (slope[i] + value));
      expect(distance(v, expected)).toBeLessThan(1e-9 * length(u));
    }),
    { numRuns: 30 },
  );
});

test.each([
  ["backward-euler", 2],
  ["second-order", 4],
] as const)("%s divides its error by %d when steps halve, with L and f that depend on time", (scheme, ratio) => {
  // u = cos(10t) · mode solves u′ = (1 + 5t) Δu + f.
  const source = (t: number) => scale(mode, (1 + 5 * t) * decay * Math.cos(10 * t) - 10 * Math.sin(10 * t));
  const [coarse, fine] = [32, 64].map((steps) => {
    const run = evolve((t) => scaleOperator(heat, 1 + 5 * t), mode, {
      duration: 0.1,
      steps,
      scheme,
      source,
      tolerance: 1e-10,
    });
    expect(run.converged).toBe(true);
    return distance(toDense(run.state), toDense(scale(mode, Math.cos(1))));
  });
  expect(coarse / fine / ratio).toBeCloseTo(1, 1);
});

test("the damped start keeps a jump from ringing, where plain Crank-Nicolson rings", () => {
  const jump = sampled((x) => (x < 0.5 ? 1 : 0));
  const roughness = (u: Float64Array) => Math.max(...denseApply(heat, u).map(Math.abs));
  const damped = evolve(heat, jump, { duration: 0.05, steps: 8, solver: solveMals }).state;
  const plain = timeSteps(0.05, 8, "backward-euler").reduce(
    (state, step) => thetaStep(heat, state, { ...step, theta: 0.5 }).solution,
    jump,
  );
  expect(roughness(toDense(damped))).toBeLessThan(10);
  expect(roughness(toDense(plain))).toBeGreaterThan(1000);
});

test("afterStep acts on every step, and one failed solve is reported", () => {
  const halved = evolve(heat, mode, {
    duration: 0.1,
    steps: 3,
    scheme: "backward-euler",
    afterStep: (u) => scale(u, 0.5),
  });
  const expected = toDense(scale(mode, (0.5 / (1 + decay / 30)) ** 3));
  expect(distance(toDense(halved.state), expected)).toBeLessThan(1e-8);
  const capped = evolve(heat, mode, { duration: 0.1, steps: 2, maxRank: 1 });
  expect(capped).toMatchObject({ converged: false, maxRank: 1 });
  expect(capped.residual).toBeGreaterThan(1e-3);
});

test("steps tile the interval", () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 50, noNaN: true }), fc.integer({ min: 1, max: 40 }), (duration, count) => {
      const steps = timeSteps(duration, count);
      expect([...steps.map((step) => step.from), duration]).toEqual([0, ...steps.map((step) => step.to)]);
    }),
  );
  expect(() => timeSteps(1, 0)).toThrow(/count of steps/);
  expect(() => timeSteps(-1, 4)).toThrow(/duration/);
});

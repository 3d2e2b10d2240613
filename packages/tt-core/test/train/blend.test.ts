import fc from "fast-check";
import { expect, test } from "vitest";
import { blendSlices } from "../../src";
import { expectClose, noise, seeds } from "../support";

function check(
  left: number,
  right: number,
  width: number,
  spare: number,
  count: number,
  from: "left" | "right",
  seed: number,
) {
  const size = width + spare;
  const core = { left, size, right, data: noise(left * size * right, seed) };
  const [inner, outer] = from === "left" ? [left, right] : [right, left];
  const firsts = Array.from(noise(count, seed + 1), (draw) => Math.floor(Math.abs(draw) * (spare + 1)));
  const order = Int32Array.from([...firsts.keys()].sort((p, q) => firsts[p] - firsts[q]));
  const groups = Int32Array.from({ length: spare + 2 }, (_, j) => firsts.filter((first) => first < j).length);
  const weights = [noise(count * width, seed + 2), noise(count * width, seed + 3)];
  const passages = [inner > 1 ? noise(count * inner, seed + 4) : undefined, noise(count * inner, seed + 5)].map(
    (vectors, k) => ({
      vectors,
      results: weights.slice(k).map(() => noise(count * outer, 1)),
    }),
  );
  blendSlices(core, from, { width, order, groups, weights }, passages);

  const entry = (a: number, i: number, b: number) =>
    core.data[from === "left" ? (a * size + i) * right + b : (b * size + i) * right + a];
  for (const { vectors, results } of passages) {
    results.forEach((result, k) => {
      const expected = new Float64Array(count * outer);
      order.forEach((p, place) => {
        for (let node = 0; node < width; node++) {
          for (let a = 0; a < inner; a++) {
            const factor = weights[k][place * width + node] * (vectors?.[p * inner + a] ?? 1);
            for (let b = 0; b < outer; b++) expected[p * outer + b] += factor * entry(a, firsts[p] + node, b);
          }
        }
      });
      expectClose(result, expected, 1e-13, 1);
    });
  }
}

test("agrees with the sum written out, from either side", () => {
  const ranks = fc.constantFrom(1, 2, 5, 8, 19);
  const counts = fc.constantFrom(0, 1, 3, 150);
  const sides = fc.constantFrom("left", "right");
  fc.assert(fc.property(ranks, ranks, fc.constantFrom(1, 3, 8), fc.nat(6), counts, sides, seeds, check), {
    numRuns: 200,
  });
});

test("arrays that do not fit are refused", () => {
  const core = { left: 2, size: 3, right: 1, data: noise(6, 1) };
  const blend = { width: 2, order: Int32Array.of(0), groups: Int32Array.of(0, 0, 1), weights: [noise(2, 1)] };
  const passage = { vectors: noise(2, 1), results: [noise(1, 1)] };
  expect(() => blendSlices(core, "left", { ...blend, width: 3 }, [passage])).toThrow("do not fit in 3 slices");
  expect(() => blendSlices(core, "left", { ...blend, order: Int32Array.of(1) }, [passage])).toThrow("order must list");
  expect(() => blendSlices(core, "left", blend, [{ results: passage.results }])).toThrow("vectors must hold 2");
  expect(() => blendSlices(core, "right", blend, [passage])).toThrow("every result must hold 2");
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { createCache, cross, crossAsync } from "../../src";
import { PointTable } from "../../src/sources/point-table";
import { recorded, smooth } from "../tensors";

const plain = cross(smooth.f, smooth.sizes, { cache: false });

test("no entry is computed twice, within a run or between runs", () => {
  const { f, sizes, points } = recorded(smooth);
  const cache = createCache();
  const first = cross(f, sizes, { cache });
  expect(first.train).toEqual(plain.train);
  expect(first.calls).toBeLessThan(plain.calls);
  expect(cross(f, sizes, { cache }).calls).toBe(0);
  cross(f, sizes, { cache, tolerance: 1e-12 });
  expect([new Set(points).size, cache.size]).toEqual([points.length, points.length]);
});

test("what was computed before a failure is kept, and what was not is asked for again", () => {
  const cache = createCache();
  let batches = 0;
  const failing = (indices: Int32Array, count: number) => (++batches > 3 ? [] : smooth.f(indices, count));
  expect(() => cross(failing, smooth.sizes, { cache, batchSize: 100 })).toThrow(TypeError);
  expect(cache.size).toBe(300);
  const resumed = cross(smooth.f, smooth.sizes, { cache });
  expect([resumed.train, resumed.calls]).toEqual([plain.train, cache.size - 300]);
});

test("runs at the same time may share a cache that is too small for them", async () => {
  const cache = createCache({ capacity: 500 });
  const later = async (indices: Int32Array, count: number) => smooth.f(indices, count);
  const results = await Promise.all(
    [64, 1000].map((batchSize) => crossAsync(later, smooth.sizes, { cache, batchSize })),
  );
  for (const { train } of results) expect(train).toEqual(plain.train);
  expect(cache.size).toBeLessThanOrEqual(500);
});

test("a cache serves one shape", () => {
  const cache = createCache();
  cross(smooth.f, [3, 3], { cache });
  expect(() => cross(smooth.f, [3, 4], { cache })).toThrow("cache must be for sizes [3, 4]");
});

test("points are numbered as a Map would number them, however long their keys", () => {
  const sizes = fc.array(fc.constantFrom(1, 2, 3, 1000, 2 ** 24), { minLength: 1, maxLength: 40, size: "max" });
  const pointOf = (sizes: number[]) => fc.tuple(...sizes.map((size) => fc.constantFrom(0, size >> 1, size - 1)));
  fc.assert(
    fc.property(
      sizes.chain((sizes) => fc.tuple(fc.constant(sizes), fc.array(pointOf(sizes)))),
      ([sizes, some]) => {
        const points = [...some, ...some.map((point) => point.with(-1, 0)), ...some];
        const distinct = [...new Set(points.map(String))];
        const numbers = new PointTable(sizes).numbersOf(Int32Array.from(points.flat()));
        expect([...numbers]).toEqual(points.map((point) => distinct.indexOf(String(point))));
      },
    ),
  );
});

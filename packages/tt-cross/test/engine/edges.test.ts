import { fromDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { edgesOf } from "../../src/engine/edges";
import { fromTable, onBits, tabulate } from "../tensors";

test("a kink or a jump on a curve is located to the entry", () => {
  const count = 2 ** 11;
  const place = fromTable(Float64Array.from(Array(count).keys()), Array(11).fill(2)).f;
  fc.assert(
    fc.property(fc.integer({ min: 2, max: count - 3 }), fc.constantFrom(Math.abs, Math.sign), (edge, shape) => {
      const tensor = onBits(11, (x) => Math.exp(x) + shape(x - edge / count));
      const points = edgesOf(fromDense(tabulate(tensor), tensor.sizes), 16);
      expect(place(points, points.length / 11)).toContain(edge);
    }),
    { numRuns: 20 },
  );
});

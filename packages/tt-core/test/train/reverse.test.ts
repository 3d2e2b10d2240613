import fc from "fast-check";
import { expect, test } from "vitest";
import { entry, reverse } from "../../src";
import { seeds, sizeLists, trainOf } from "../support";

test("a reversed train has the same entries at reversed indices", () => {
  fc.assert(
    fc.property(sizeLists, seeds, (sizes, seed) => {
      const train = trainOf(sizes, seed);
      const index = sizes.map((size, mode) => (seed >> (2 * mode)) % size);
      expect(entry(reverse(train), index.toReversed())).toBeCloseTo(entry(train, index), 10);
      expect(reverse(reverse(train))).toEqual(train);
    }),
  );
});

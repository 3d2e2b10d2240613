import { apply, constant, kronecker, randomTrain, slice, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { test } from "vitest";
import { prolongation, restriction } from "../src";
import { binary, bitCounts, expectClose } from "./support";

const reader = (values: Float64Array, periodic: boolean) => (i: number) =>
  values[periodic ? (i + values.length) % values.length : i] ?? 0;

test("prolongation keeps the coarse nodes and averages between them", () => {
  fc.assert(
    fc.property(bitCounts(), fc.boolean(), fc.nat(), (bits, periodic, seed) => {
      const coarse = randomTrain(binary([bits]), 3, seed);
      const u = reader(toDense(coarse), periodic);
      const fine = toDense(apply(prolongation(bits, { periodic }), kronecker(coarse, constant([1], 1))));
      expectClose(
        fine,
        Array.from({ length: 2 ** (bits + 1) }, (_, i) => (u(i >> 1) + u((i + 1) >> 1)) / 2),
      );
    }),
  );
});

test("restriction is full weighting", () => {
  fc.assert(
    fc.property(bitCounts(), fc.boolean(), fc.nat(), (bits, periodic, seed) => {
      const fine = randomTrain(binary([bits + 1]), 3, seed);
      const u = reader(toDense(fine), periodic);
      const coarse = toDense(slice(apply(restriction(bits, { periodic }), fine), bits, 0));
      expectClose(
        coarse,
        Array.from({ length: 2 ** bits }, (_, i) => (u(2 * i - 1) + 2 * u(2 * i) + u(2 * i + 1)) / 4),
      );
    }),
  );
});

import { apply, fromDense, kronecker, maxRankOf, randomTrain, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { interleave, interleaveOperators, toInterleaved, toSerial, tridiagonal } from "../src";
import { binary, expectClose, nodesOf, registers } from "./support";

function interleavedIndex(node: number[], bits: number[]) {
  const digits = node.map((index, axis) => index.toString(2).padStart(bits[axis], "0"));
  return parseInt([0, 1, 2].map((level) => digits.map((text) => text[level] ?? "").join("")).join(""), 2);
}

test("reordering moves every entry to its interleaved index, and back", () => {
  fc.assert(
    fc.property(registers(), fc.nat(), (bits, seed) => {
      const serial = randomTrain(binary(bits), 3, seed);
      const interleaved = toInterleaved(serial, bits);
      const dense = toDense(interleaved);
      expectClose(
        nodesOf(bits).map((node) => dense[interleavedIndex(node, bits)]),
        toDense(serial),
      );
      expectClose(toDense(toSerial(interleaved, bits)), toDense(serial));
    }),
  );
});

test("interleaved products of operators and trains agree with serial ones", () => {
  fc.assert(
    fc.property(registers(), fc.nat(), (bits, seed) => {
      const trains = bits.map((count, k) => randomTrain(binary([count]), 2, seed + k));
      const operators = bits.map((count, k) => tridiagonal(count, { below: k, diagonal: 2, above: -1 }));
      const serial = kronecker(...trains.map((train, k) => apply(operators[k], train)));
      const interleaved = apply(interleaveOperators(operators), interleave(trains));
      expectClose(toDense(interleaved), toDense(toInterleaved(serial, bits)));
    }),
  );
});

test("a diagonal step falls from full rank to a few", () => {
  const serial = fromDense(
    Float64Array.from(nodesOf([5, 5]), ([i, j]) => Number(i >= j)),
    binary([5, 5]),
  );
  expect(maxRankOf(serial)).toBe(32);
  expect(maxRankOf(toInterleaved(serial, [5, 5]))).toBeLessThanOrEqual(3);
});

import { apply, randomTrain, slice, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { embed, embedVector, insertFace, shift } from "../src";
import { binary, expectClose, nodesOf, registers } from "./support";

test("an embedded operator acts on an embedded vector as on the vector itself", () => {
  fc.assert(
    fc.property(registers(), fc.nat(), (bits, seed) => {
      const axis = seed % bits.length;
      const vector = randomTrain(binary([bits[axis]]), 2, seed);
      const shifted = apply(embed(shift(bits[axis], 1), bits, axis), embedVector(vector, bits, axis));
      expectClose(
        toDense(shifted),
        nodesOf(bits).map((node) => toDense(vector)[node[axis] + 1] ?? 0),
      );
    }),
  );
});

test("an inserted face holds its values on one plane, and zero elsewhere", () => {
  fc.assert(
    fc.property(registers(2), fc.nat(), fc.nat(), (bits, seed, pick) => {
      const axis = seed % bits.length;
      const index = pick % 2 ** bits[axis];
      const face = randomTrain(binary(bits.toSpliced(axis, 1)), 3, seed);
      const values = [...toDense(face)];
      const expected = nodesOf(bits).map((node) => (node[axis] === index ? values.shift()! : 0));
      expectClose(toDense(insertFace(face, bits, axis, index)), expected);
    }),
  );
});

test("a train that does not fit its registers is refused", () => {
  const train = randomTrain(binary([4]), 2, 1);
  expect(() => insertFace(slice(train, 0, 0), [2, 2, 2], 1, 0)).toThrow("cores is 3, but 4");
  expect(() => embedVector(train, [4, 4], 2)).toThrow("axis is 2");
});

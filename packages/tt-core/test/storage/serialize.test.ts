import fc from "fast-check";
import { expect, test } from "vitest";
import { deserialize, deserializeOperator, rankOne, serialize } from "../../src";
import { checksum } from "../../src/storage/checksum";
import { operatorOf, trains } from "../support";

test("a round trip is exact, at any alignment", () => {
  fc.assert(
    fc.property(trains, (x) => void expect(deserialize(Uint8Array.of(0, ...serialize(x)).subarray(1))).toEqual(x)),
  );
  const a = operatorOf([2, 3], [4, 1], 1);
  expect(deserializeOperator(serialize(a))).toEqual(a);
  expect(() => deserialize(serialize(a))).toThrow("4 dimensions");
});

test("the layout is the documented one", () => {
  const words = [
    "46475454",
    "01000000",
    "03000000",
    "01000000",
    "01000000",
    "01000000",
    "01000000",
    "000000000000f03f",
  ];
  expect(Buffer.from(serialize(rankOne([[1]])).subarray(0, -4)).toString("hex")).toBe(words.join(""));
  expect(checksum(Buffer.from("123456789"))).toBe(0xcbf43926);
});

test("any changed byte and any cut is noticed", () => {
  const bytes = serialize(rankOne([[1, 2], [3]]));
  bytes.forEach((byte, at) => {
    expect(() => deserialize(bytes.with(at, byte ^ 4))).toThrow(/^deserialize: /);
    expect(() => deserialize(bytes.subarray(0, at))).toThrow(/^deserialize: /);
  });
});

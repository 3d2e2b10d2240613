import { expect, test } from "vitest";
import { createScratch } from "../../src/linalg";

test("a slot lends the length asked for from the same memory, and slots share none", () => {
  const scratch = createScratch();
  const first = scratch(8).fill(1);
  scratch(8, 1).fill(2);
  expect([...scratch(3)]).toEqual([1, 1, 1]);
  expect(scratch(3).buffer).toBe(first.buffer);
  expect(scratch(100)).toHaveLength(100);
  expect([...scratch(2, 1)]).toEqual([2, 2]);
});

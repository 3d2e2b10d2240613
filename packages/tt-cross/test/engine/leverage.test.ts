import { add, constant, createRandom, rankOne } from "@fullgrid/tt-core";
import { expect, test } from "vitest";
import { LeverageSampler } from "../../src/engine/leverage";
import { indicesOf } from "../../src/path";

test("one faint entry in 10⁸ is half the rank, and draws half the long paths from each end", () => {
  const needle = [3, 1, 4, 1, 5, 9, 2, 6];
  const spike = rankOne(needle.map((index) => new Float64Array(10).with(index, 0.5)));
  const paths = new LeverageSampler(add(constant(Array(8).fill(10), 1), spike)).draw(2000, createRandom(1));
  for (const [step, expected] of [
    [1, needle],
    [-1, needle.toReversed()],
  ] as const) {
    const long = paths
      .filter((path) => path.step === step)
      .map(indicesOf)
      .filter(({ length }) => length >= 3);
    const hits = long.filter((indices) => indices.every((index, depth) => index === expected[depth]));
    expect(hits.length / long.length).toBeCloseTo(0.5, 1);
  }
});

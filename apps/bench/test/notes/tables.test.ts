import { expect, test } from "vitest";
import type { Comparison } from "../../src/notes/compare";
import { verdictOf } from "../../src/notes/tables";

function comparisonOf(seconds: number, ourError: number, converged = true): Comparison {
  return {
    work: "",
    assets: 3,
    target: 50,
    ours: { seconds, converged, method: "", peakMegabytes: 100 },
    peer: { seconds: 100, charge: { level: 0, paths: 1024 } },
    checks: [{ name: "deltas", accuracy: 0.01, ourError, peerError: 0, uncertainty: 0 }],
  };
}

test("a target holds only if our answer is quick enough, converged and accurate", () => {
  expect(verdictOf(comparisonOf(1.9, 0.009))).toBe("yes");
  expect(verdictOf(comparisonOf(2.1, 0.009))).toBe("no");
  expect(verdictOf(comparisonOf(1.9, 0.009, false))).toBe("no: not converged");
  expect(verdictOf(comparisonOf(1.9, 0.011))).toBe("no: inaccurate deltas");
  expect(verdictOf(comparisonOf(1.9, NaN))).toBe("no: inaccurate deltas");
});

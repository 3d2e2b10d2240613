import { toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gmres } from "../../src/local/gmres";
import { denseApply, distance, length, smallSystems } from "../problems";

test("GMRES reports the residual that it leaves", () => {
  fc.assert(
    fc.property(smallSystems(), fc.integer({ min: 1, max: 8 }), ({ operator, rhs }, iterations) => {
      const b = toDense(rhs);
      const { step, residual } = gmres((x) => denseApply(operator, x), b, 1e-12 * length(b), iterations);
      expect(Math.abs(distance(denseApply(operator, step), b) - residual)).toBeLessThan(1e-10 * length(b));
      expect(residual).toBeLessThanOrEqual(0.9 ** iterations * length(b) * (1 + 1e-10));
    }),
    { numRuns: 40 },
  );
});

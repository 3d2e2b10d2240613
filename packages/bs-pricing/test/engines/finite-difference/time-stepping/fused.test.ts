import { randomTrain, toDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { End } from "../../../../src/engines/finite-difference/grid/box";
import { onFaces, withinFaces } from "../../../../src/engines/finite-difference/grid/faces";
import { fromWeighted, meshOf, toWeighted } from "../../../../src/engines/finite-difference/grid/mesh";
import { stencilsOf } from "../../../../src/engines/finite-difference/operator/stencils";
import { solveFused } from "../../../../src/engines/finite-difference/time-stepping/fused/als";
import { createArena } from "../../../../src/engines/finite-difference/time-stepping/fused/blocks";
import { modelOf } from "../../../../src/model/black-scholes";
import { boxAround, denseGenerator, denseStep, paperMarket } from "../dense";

const anEnd = fc.constantFrom<End>("flat", "neumann", "fixed");

test("at full rank a step with face values is the dense solve", () => {
  const bitsOfAxes = fc.constantFrom([4], [3, 2], [2, 3, 2], [2, 2, 2, 2]);
  fc.assert(
    fc.property(
      bitsOfAxes,
      fc.tuple(anEnd, anEnd),
      fc.integer({ min: 1, max: 2 }),
      fc.nat(),
      (bits, ends, sweeps, seed) => {
        const market = { ...paperMarket(bits.length), vols: [0.3, 0.4, 0.25, 0.35] };
        const [mesh, sizes, weight] = [
          meshOf(boxAround(market, ends, 0.4), bits),
          bits.map((count) => 2 ** count),
          0.3,
        ];
        const values = randomTrain(sizes, 3, seed);
        const [inside, faces] = [withinFaces, onFaces].map((part) => toWeighted(mesh, part(mesh, values)));
        const [stencils, coupling] = [false, true].map((kept) => stencilsOf(mesh, modelOf(market), [0, 0], kept));
        const terms = [{ train: inside, factor: 1 }];
        const { solution, residual } = solveFused(
          { stencils, correlation: market.correlation, weight, terms, source: { faces, stencils: coupling } },
          randomTrain(sizes, 16, seed + 1),
          { sweeps, tolerance: 1e-11, arenas: [createArena(), createArena()] },
        );

        const expected = denseStep(denseGenerator(mesh, market), weight, toDense(values));
        const [found, onGiven] = [fromWeighted(mesh, solution), onFaces(mesh, values)].map(toDense);
        expect(residual).toBeLessThanOrEqual(1e-11);
        expect(Math.max(...expected.map((value, at) => Math.abs(value - found[at] - onGiven[at])))).toBeLessThan(1e-8);
      },
    ),
    { numRuns: 20 },
  );
});

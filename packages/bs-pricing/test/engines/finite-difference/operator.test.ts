import { maxRankOf, operatorToDense } from "@fullgrid/tt-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { End } from "../../../src/engines/finite-difference/grid/box";
import { meshOf } from "../../../src/engines/finite-difference/grid/mesh";
import { faceCoupling, generator } from "../../../src/engines/finite-difference/operator/operator";
import { modelOf } from "../../../src/model/black-scholes";
import { boxAround, denseGenerator, isGiven, nodesOf, paperMarket, weightAt } from "./dense";

const anEnd = fc.constantFrom<End>("flat", "neumann", "fixed");

test("the operator is the dense stencil, for any ends and weights", () => {
  const bitsOfAxes = fc.constantFrom([4], [3, 2], [2, 3, 2], [2, 2, 2, 2]);
  fc.assert(
    fc.property(bitsOfAxes, fc.tuple(anEnd, anEnd), fc.constantFrom(0.3, Infinity), (bits, ends, spread) => {
      // These vols keep the drift from outrunning diffusion on so coarse a grid.
      const market = { ...paperMarket(bits.length), vols: [0.3, 0.4, 0.25, 0.35], dividends: [0, 0.02, 0.05, 0.01] };
      const mesh = meshOf(boxAround(market, ends, spread), bits);
      const [nodes, dense] = [nodesOf(mesh), denseGenerator(mesh, market)];
      const [inner, coupling] = [generator, faceCoupling].map(
        (build) => operatorToDense(build(mesh, modelOf(market))).data,
      );
      const weights = nodes.map((node) => weightAt(mesh, node));
      let worst = 0;
      nodes.forEach((node, column) => {
        const free = Number(!isGiven(mesh, node));
        weights.forEach((weight, row) => {
          const at = row * nodes.length + column;
          const expected = (dense.data[at] * weight) / weights[column];
          worst = Math.max(worst, Math.abs(coupling[at] - expected), Math.abs(inner[at] - free * expected));
        });
      });
      expect(worst).toBeLessThan(1e-10);
    }),
    { numRuns: 25 },
  );
});

test.each([2, 3, 4, 5])("with %i assets its rank is within the paper's d(d + 5)/2, on any grid", (assets) => {
  const market = paperMarket(assets);
  const rankOn = (end: End, bits: number) =>
    maxRankOf(generator(meshOf(boxAround(market, [end, end]), new Array(assets).fill(bits)), modelOf(market)));
  const bound = (assets * (assets + 5)) / 2;
  expect(rankOn("flat", 7)).toBeLessThanOrEqual(bound);
  expect(rankOn("flat", 10)).toBe(rankOn("flat", 7));
  // The paper counts interior nodes alone. Zero rows at both ends, in the two terms that hold an identity, add 4.
  expect(rankOn("fixed", 7)).toBeLessThanOrEqual(bound + 4);
});

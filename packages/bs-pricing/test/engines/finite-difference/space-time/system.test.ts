import { fromDense, toDense } from "@fullgrid/tt-core";
import { matrix, multiply } from "@fullgrid/tt-core/linalg";
import { solveMals } from "@fullgrid/tt-solvers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { meshOf } from "../../../../src/engines/finite-difference/grid/mesh";
import { systemOf } from "../../../../src/engines/finite-difference/space-time/system";
import { distance } from "../../../specs";
import { modelOf } from "../../../../src/model/black-scholes";
import { boxAround, denseGenerator, denseStep, isGiven, nodesOf, paperMarket, weightAt } from "../dense";

const binary = (values: number[]) => fromDense(values, Array(Math.log2(values.length)).fill(2));

const setups = fc.record({
  assets: fc.integer({ min: 1, max: 3 }),
  steps: fc.integer({ min: 1, max: 8 }),
  damped: fc.integer({ min: 1, max: 8 }),
  end: fc.constantFrom("flat" as const, "fixed" as const),
});

test("the one system holds every step of the dense θ-scheme, with the face values of each date", () => {
  fc.assert(
    fc.property(setups, ({ assets, steps, damped, end }) => {
      const market = paperMarket(assets);
      const mesh = meshOf(boxAround(market, [end, end], 0.4), Array(assets).fill(assets === 3 ? 2 : 3));
      const timeGrid = { steps, bits: Math.max(1, Math.ceil(Math.log2(steps))), span: 0.5 / steps, damped };
      const nodes = nodesOf(mesh);
      const given = nodes.map((node) => isGiven(mesh, node));
      const weighted = (values: number[]) => values.map((value, at) => value * weightAt(mesh, nodes[at]));
      const payoff = nodes.map((node, at) => (given[at] ? 0 : Math.abs(node[0] - node.at(-1)! / 2 - 1)));
      const faces = Array.from({ length: 2 ** timeGrid.bits }, (_, level) =>
        given.map((isFace, at) => (isFace ? Math.cos(at + level) : 0)),
      );

      const generator = denseGenerator(mesh, market);
      const expected: number[] = [];
      let values = payoff;
      for (let level = 0; level < steps; level++) {
        const theta = level < damped ? 1 : 0.5;
        const flow = multiply(generator, matrix(nodes.length, 1, values)).data;
        const rhs = values.map((value, at) =>
          given[at] ? faces[level][at] : value + (1 - theta) * timeGrid.span * flow[at],
        );
        values = denseStep(generator, theta * timeGrid.span, rhs);
        expected.push(...weighted(values.map((value, at) => (given[at] ? 0 : value))));
      }

      const faceTrain = end === "fixed" ? binary(faces.flatMap(weighted)) : undefined;
      const { operator, rhs } = systemOf(mesh, modelOf(market), timeGrid, binary(weighted(payoff)), faceTrain);
      const { solution, converged } = solveMals(operator, rhs, { tolerance: 1e-10 });
      expect(converged).toBe(true);
      expect(distance([...toDense(solution).subarray(0, expected.length)], expected)).toBeLessThan(1e-8);
    }),
    { numRuns: 20 },
  );
});

import { blackScholes } from "@fullgrid/references";
import { expect, test } from "vitest";
import { priceOption, queryPoint, solveSurface } from "../../../../src";
import { meshOf } from "../../../../src/engines/finite-difference/grid/mesh";
import { boxAround, denseGenerator, denseStep, isGiven, nodesOf, paperMarket } from "../dense";

const method = "time-stepping";

// A linear payoff has no kink to average, so the dense scheme starts from the same values.
test.each([
  ["paper", "european"],
  ["neumann", "european"],
  ["accurate", "european"],
  ["paper", "american"],
] as const)("with the %s faces, a %s put on a fixed grid is the dense scheme's", (boundary, exercise) => {
  const [market, strike, steps, bits] = [paperMarket(2), 100, 5, 4];
  const box = boxAround(market, ["fixed", boundary === "neumann" ? "neumann" : "fixed"]);
  const mesh = meshOf(box, [bits, bits]);
  const nodes = nodesOf(mesh);
  const spotsAt = (node: number[]) => mesh.axes.map(({ start, step }, k) => Math.exp(start + step * node[k]));
  const sum = (spots: number[]) => spots[0] + spots[1];
  const faceValue = (node: number[], remaining: number) => {
    if (boundary === "paper" && node.includes(2 ** bits - 1)) return 0;
    const spots = spotsAt(node).map((spot, k) => (boundary !== "accurate" && node[k] === 0 ? 0 : spot));
    return strike * Math.exp(-market.rate * remaining) - sum(spots);
  };
  const dense = denseGenerator(mesh, market);
  const exerciseValue = nodes.map((node) => strike - sum(spotsAt(node)));
  let values = exerciseValue;
  for (let step = 1; step <= steps; step++) {
    const rhs = nodes.map((node, at) => (isGiven(mesh, node) ? faceValue(node, step / steps) : values[at]));
    values = denseStep(dense, 1 / steps, rhs);
    if (exercise === "american") values = values.map((value, at) => Math.max(value, exerciseValue[at]));
  }

  const domain = box.map(({ lower, upper }) => [Math.exp(lower), Math.exp(upper)] as [number, number]);
  const region = [0.62, 1.7] as [number, number];
  const surface = solveSurface({
    market,
    contract: { payoff: "basket", type: "put", strike, maturity: 1, exercise },
    solver: { method, bits, timeSteps: steps, scheme: "backward-euler", boundary, domain, region, tolerance: 1e-7 },
  });
  expect(surface.result).toMatchObject({ errorEstimate: null, details: { timeSteps: steps, bits } });
  nodes.forEach((node, at) => {
    if (node.some((index) => index === 0 || index === 2 ** bits - 1)) return;
    expect(queryPoint(surface, spotsAt(node)).price).toBeCloseTo(values[at], 3);
  });
});

test.each([
  ["backward-euler", 2],
  ["second-order", 4],
] as const)("the error of %s falls by %i when the steps double", (scheme, ratio) => {
  const exact = blackScholes({ type: "call", spot: 65, strike: 65, maturity: 0.25, vol: 0.3, rate: 0.08 }).price;
  const [coarse, fine] = [4, 8].map((timeSteps) => {
    const { price } = priceOption({
      market: { spots: [65], vols: [0.3], rate: 0.08 },
      contract: { payoff: "basket", type: "call", strike: 65, maturity: 0.25 },
      solver: { method, bits: 11, timeSteps, scheme },
    });
    return price - exact;
  });
  expect(coarse / fine / ratio).toBeCloseTo(1, 1);
});

test("the paper's American basket on 7 bits is within 0.3%, and reports its time on early exercise", () => {
  const contract = { payoff: "basket", type: "put", strike: 34, maturity: 1, exercise: "american" } as const;
  const market = paperMarket(3);
  const result = priceOption({ market, contract, solver: { method, bits: 7, budget: 1e4 } });
  const other = priceOption({ market, contract, solver: { method: "principal-axes", budget: 1e4 } });
  expect(result.converged).toBe(true);
  expect(Math.abs(result.price / other.price - 1)).toBeLessThan(3e-3);
  expect(result.details.exerciseSeconds).toBeGreaterThan(0);
  expect(result.details.exerciseSeconds).toBeLessThan(result.seconds);
});

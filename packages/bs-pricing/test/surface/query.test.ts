import { closedForm } from "@fullgrid/references";
import { entry } from "@fullgrid/tt-core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gridGreeks, payoffAt, queryBatch, queryPoint, solveSurface, whyOutside } from "../../src";
import { distance, line, one, put, refusal, three, two } from "../specs";

const bestOf = { ...put, payoff: "max", type: "call" };
const surface = solveSurface({ market: two, contract: bestOf, solver: { tolerance: 1e-4 } });
const inside = fc.tuple(fc.double({ min: 80, max: 120, noNaN: true }), fc.double({ min: 72, max: 108, noNaN: true }));

test("the Greeks anywhere in the region are those of Stulz's formula", () => {
  fc.assert(
    fc.property(inside, (spots) => {
      const exact = (...moves) =>
        closedForm({ ...two, spots: spots.map((spot, i) => spot + 0.1 * moves[i]) }, bestOf).price;
      const aged = (time) => closedForm({ ...two, spots }, { ...bestOf, maturity: 1 - time }).price;
      const { delta, gamma, theta } = queryPoint(surface, spots);
      const own = [exact(1, 0) + exact(-1, 0), exact(0, 1) + exact(0, -1)].map((sum) => (sum - 2 * exact(0, 0)) / 0.01);
      const cross = (exact(1, 1) + exact(-1, -1) - exact(1, -1) - exact(-1, 1)) / 0.04;
      expect(
        distance(
          delta,
          [exact(1, 0) - exact(-1, 0), exact(0, 1) - exact(0, -1)].map((change) => change / 0.2),
        ),
      ).toBeLessThan(1e-3);
      expect(distance(gamma, [own[0], cross, cross, own[1]])).toBeLessThan(1e-2);
      expect(distance(theta, (aged(1e-4) - aged(-1e-4)) / 2e-4)).toBeLessThan(1e-2);
    }),
    { numRuns: 20 },
  );
});

test("a batch agrees with its points, with or without Greeks", () => {
  fc.assert(
    fc.property(fc.array(inside, { minLength: 1, maxLength: 20 }), (rows) => {
      const spots = [0, 1].map((asset) => rows.map((row) => row[asset]));
      const [plain, full] = [queryBatch(surface, spots), queryBatch(surface, spots, { greeks: true })];
      const points = rows.map((row) => queryPoint(surface, row));
      expect(
        distance(
          [...plain.price],
          points.map(({ price }) => price),
        ),
      ).toBeLessThan(1e-12);
      expect(
        distance(
          [...full.greeks.gamma[1][0]],
          points.map(({ gamma }) => gamma[0][1]),
        ),
      ).toBeLessThan(1e-9);
    }),
    { numRuns: 10 },
  );
});

test("nothing is extrapolated, and a bad scenario spoils no other", () => {
  const spots = [Float64Array.of(100, 120.001, NaN, -5, 120), Float64Array.of(90, 90, 90, 90, 72)];
  const { price, greeks } = queryBatch(surface, spots, { greeks: true });
  expect([...price].map(Number.isNaN)).toEqual([false, true, true, true, false]);
  expect([...greeks.theta].map(Number.isNaN)).toEqual([false, true, true, true, false]);
  expect(price[0]).toBeCloseTo(surface.result.price, 10);
  expect(spots[0][1]).toBe(120.001);
  expect(whyOutside(surface, [120, 72])).toBeUndefined();
  expect(refusal(() => queryPoint(surface, [100, 110])).message).toMatch(/S2 is 110, outside.*72 to 108/);
});

test("arrays that do not match the assets are refused, and empty ones are not", () => {
  expect(refusal(() => queryPoint(surface, [100])).message).toMatch(/needs 2 spots/);
  expect(refusal(() => queryBatch(surface, [100, 90])).field).toBe("spots");
  expect(refusal(() => queryBatch(surface, [[100], [90, 91]])).field).toBe("spots[1]");
  expect(queryBatch(surface, [[], []]).price).toHaveLength(0);
  expect(queryBatch(surface, [[], []], { greeks: true }).price).toHaveLength(0);
});

test("what is not a surface is refused as such", () => {
  expect(refusal(() => queryPoint(surface.result, [100, 90])).message).toMatch(/solveSurface or decodeSurface/);
  expect(refusal(() => queryBatch(JSON.parse(JSON.stringify(surface)), [[100], [90]])).message).toMatch(
    /encodeSurface/,
  );
  expect(queryPoint(structuredClone(surface), [100, 90]).price).toBe(surface.result.price);
});

test("payoffAt pays at maturity, inside the region or not", () => {
  expect([
    ...payoffAt(surface, [
      [300, 50],
      [10, 60],
    ]),
  ]).toEqual([195, 0]);
});

describe("exercise", () => {
  const american = { ...put, exercise: "american" };
  const along = (solved, from, to) => queryBatch(solved, line(from, to, 200), { greeks: true });

  test("begins at the known boundary, beyond which the Greeks are the payoff's", () => {
    const market = { spots: [36], vols: [0.2], rate: 0.06 };
    const contract = { ...american, strike: 40 };
    const { exercise, price, greeks } = along(solveSurface({ market, contract }), [30], [40]);
    expect(exercise.join("")).toMatch(/^1+0+$/);
    // A binomial tree of 20,000 steps puts it at 32.9.
    expect(Math.abs(30 + exercise.indexOf(0) / 19.9 - 32.9)).toBeLessThan(0.4);
    expect([price[0], greeks.delta[0][0], greeks.gamma[0][0][0], greeks.theta[0]]).toEqual([
      10,
      expect.closeTo(-1, 8),
      0,
      0,
    ]);
    expect(Math.max(...greeks.theta)).toBeLessThanOrEqual(0);
  });

  test("has no speckle on several assets", () => {
    const solved = solveSurface({ market: three, contract: { ...american, strike: 34 }, solver: { budget: 1000 } });
    const { lower, upper } = solved.region;
    const shares = fc.array(fc.double({ min: 0.6, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(shares, (share) => {
        const end = lower.map((low, i) => low + share[i] * (upper[i] - low));
        expect(queryBatch(solved, line(lower, end, 200)).exercise.join("")).toMatch(/^1+0+$/);
      }),
    );
  });

  test("is never advised where waiting is free", () => {
    const solved = solveSurface({
      market: { ...one, rate: 0, dividends: 0 },
      contract: american,
      solver: { region: [0.2, 1] },
    });
    const { exercise, greeks } = along(solved, [20], [100]);
    expect(exercise).not.toContain(1);
    for (const delta of greeks.delta[0].subarray(0, 20)) expect(delta).toBeCloseTo(-1, 2);
  });

  test("is null without a right today", () => {
    expect(surface.result.exercise).toBeNull();
    const contract = { ...put, exercise: "bermudan", exerciseTimes: [0.5] };
    const solved = solveSurface({ market: one, contract, solver: { keepTimes: [0.5] } });
    expect([0, 0.5].map((time) => queryPoint(solved, [80], { time }).exercise)).toEqual([null, true]);
  });
});

describe("Greeks as trains agree with queries at the nodes", () => {
  const smile = { times: [0], spots: [60, 140], values: [[0.35, 0.2]] };
  test.each([
    ["principal-axes", two, bestOf, 0],
    ["time-stepping", two, { ...put, type: "call", strike: 190 }, 0],
    ["time-stepping", { ...one, vols: [smile] }, put, 0],
    ["space-time", one, { ...put, type: "call" }, 0.4],
  ])("%s (%$)", (method, market, contract, time) => {
    const solved = solveSurface({ market, contract, solver: { method, bits: 5, timeSteps: 8, budget: 1000 } });
    const { grid, value, delta, gamma, theta, quantizedValue } = gridGreeks(solved, { time });
    const nodes = grid.sizes.reduce(
      (all, size) => all.flatMap((node) => Array.from({ length: size }, (_, j) => [...node, j])),
      [[]],
    );
    const spotsAt = (node) =>
      grid.origin.map((spot, i) => spot * Math.exp(node.reduce((sum, j, k) => sum + j * grid.logSteps[k][i], 0)));
    const node = nodes.find((node) => !whyOutside(solved, spotsAt(node)));
    const [expected, assets] = [queryPoint(solved, spotsAt(node), { time }), market.spots.map((_, i) => i)];
    expect(distance(entry(value(), node), expected.price)).toBeLessThan(1e-9);
    expect(
      distance(
        assets.map((i) => entry(delta(i), node)),
        expected.delta,
      ),
    ).toBeLessThan(1e-3);
    expect(
      distance(
        assets.map((i) => assets.map((j) => entry(gamma(i, j), node))),
        expected.gamma,
      ),
    ).toBeLessThan(1e-2);
    expect(distance(entry(theta(), node), expected.theta)).toBeLessThan(1e-2);
    const bits = node.flatMap((j, k) =>
      [...j.toString(2).padStart(Math.ceil(Math.log2(grid.sizes[k])), "0")].map(Number),
    );
    expect(distance(entry(quantizedValue(), bits), expected.price)).toBeLessThan(1e-7);
  });
});

import { blackScholes } from "@fullgrid/references";
import { expect, test } from "vitest";
import { priceOption } from "../../../src";
import { EXCHANGE, expectWithinEstimate, margrabe, quoted, SHAPES } from "../term-structures";

const solver = { method: "time-stepping" } as const;
const put = { payoff: "basket", type: "put", strike: 105, maturity: 1 } as const;

test.each(Object.entries(SHAPES))("an exchange option under %s vols is Margrabe's", (_name, vols) => {
  const market = { spots: [100, 95], vols: vols.map(quoted), rate: 0.05, correlation: 0.7 };
  expectWithinEstimate({ market, contract: EXCHANGE, solver }, margrabe(vols, 0.7, market.spots).price);
});

test("the mixed term has the true covariance where vols jump within a step", () => {
  const market = { spots: [100, 95], vols: SHAPES.opposed.map(quoted), rate: 0.05, correlation: 0.7 };
  const { price } = priceOption({
    market,
    contract: EXCHANGE,
    solver: { ...solver, bits: 8, timeSteps: 9, budget: 3600 },
  });
  expect(price / margrabe(SHAPES.opposed, 0.7, market.spots).price).toBeCloseTo(1, 2.5);
});

test.each(Object.entries(SHAPES))("an American put follows %s vols", (_name, [vols]) => {
  const market = { spots: [100], vols: [quoted(vols)], rate: 0.06 };
  expectWithinEstimate({ market, contract: { ...put, exercise: "american" }, solver });
});

test("a local vol that jumps in time converges to a tight tolerance", () => {
  const [steep, level] = [
    [0.5, 0.25, 0.15],
    [0.22, 0.25, 0.3],
  ];
  const table = {
    times: [0.21, 0.2100001, 0.58, 0.5800001],
    spots: [60, 100, 150],
    values: [steep, level, level, steep],
  };
  const market = { spots: [100], vols: [table], rate: 0.02 };
  expectWithinEstimate({ market, contract: { ...put, strike: 80 }, solver: { ...solver, tolerance: 2e-5 } });
});

test.each(["principal-axes", "time-stepping", "space-time"] as const)(
  "%s: a quanto with a yield curve has its forward",
  (method) => {
    const dividends = [{ yield: { times: [0.4, 1], zeroRates: [0.1, 0.04] } }];
    const quanto = [{ rate: { times: [0.7, 1], zeroRates: [0.01, 0.03] }, fxVol: 0.15, correlation: -0.5 }];
    const market = { spots: [100], vols: [0.3], rate: 0.05, dividends, quanto };
    const dividend = 0.05 - (0.03 - 0.04 + 0.5 * 0.3 * 0.15);
    for (const type of ["call", "put"] as const) {
      const exact = blackScholes({ type, spot: 100, strike: 105, maturity: 1, vol: 0.3, rate: 0.05, dividend });
      expectWithinEstimate({ market, contract: { ...put, type }, solver: { method } }, exact.price);
    }
  },
);

test.each(["principal-axes", "time-stepping"] as const)(
  "%s: a call is exercised just before a burst of yield",
  (method) => {
    const dividends = [{ yield: { times: [0.61, 0.66, 1], zeroRates: [0, 0.04 / 0.66, 0.04] } }];
    const market = { spots: [100], vols: [0.25], rate: 0.03, dividends };
    expectWithinEstimate({
      market,
      contract: { ...put, type: "call", strike: 90, exercise: "american" },
      solver: { method },
    });
  },
);

test("space-time refuses a term structure by name", () => {
  const market = { spots: [100], vols: [quoted(SHAPES.sloped[0])], rate: 0.05 };
  expect(() => priceOption({ market, contract: put, solver: { method: "space-time" } })).toThrow(
    "vols that change with time",
  );
});

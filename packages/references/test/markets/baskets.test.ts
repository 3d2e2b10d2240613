// The prices are those of the project's acceptance cases of the same names, which were computed outside this package.
import { test } from "vitest";
import { finiteDifferences, monteCarlo, referencePrice, type Market } from "../../src";
import { expectAgreement } from "../support";
import { CALL, PUT } from "./support";

const rate = { times: [0.25, 0.5, 1, 2, 5], zeroRates: [0.054, 0.053, 0.05, 0.046, 0.042] };
const quanto = { rate: 0.02, fxVol: 0.1, correlation: -0.3 };
const times = [0.25, 0.5, 1, 2];
const SHAPES = [
  [0.24, 0.216, 0.195, 0.18],
  [0.135, 0.159, 0.18, 0.195],
];
const ten: Market = {
  spots: Array(10).fill(100),
  vols: Array.from({ length: 10 }, (_, i) => ({ times, implied: SHAPES[i % 2].map((vol) => vol + 0.03 * (i >> 1)) })),
  dividends: Array(10).fill(0.015),
  rate,
  correlation: 0.5,
};
const halfYearly = (first: number, amount: number) => [0, 1, 2, 3].map((k) => ({ time: first + k / 2, amount }));

test("cash-basket-3, against quasi-Monte Carlo", () => {
  const market = {
    spots: [100, 100, 100],
    vols: [0.25, { times, implied: SHAPES[1] }, 0.3],
    dividends: [
      { cash: halfYearly(0.1, 1.5) },
      { yield: 0.005, cash: halfYearly(0.4, 2.5) },
      { yield: { times: [1, 2], zeroRates: [0.03, 0.02] } },
    ],
    rate,
    quanto: [null, null, quanto],
    correlation: 0.6,
  };
  const found = referencePrice(market, { ...CALL, strike: 300, maturity: 2 }, { tolerance: 5e-4 });
  expectAgreement(found, { price: 35.34033, uncertainty: 0.0024 }, 6e-4);
});

test("term-basket-10, against quasi-Monte Carlo", () => {
  const market = { ...ten, quanto: ten.spots.map((_, i) => (i < 7 ? null : quanto)) };
  const found = referencePrice(market, { ...PUT, strike: 1000, maturity: 2 });
  expectAgreement(found, { price: 73.79643, uncertainty: 0.0044 }, 2e-4);
});

test("term-american-geometric-10, against implicit finite differences", () => {
  const found = referencePrice(ten, { ...PUT, payoff: "geometric", strike: 102, maturity: 2, exercise: "american" });
  expectAgreement(found, { price: 9.516406, uncertainty: 3e-5 }, 1e-4);
});

test("a grid and paths agree on two assets, of which one may be wiped out", () => {
  const dividends = [{ cash: halfYearly(0.25, 3) }, { cash: [{ time: 0.5, amount: 80 }] }];
  const market = { spots: [100, 100], vols: [0.2, 0.3], rate, dividends, correlation: 0.5 };
  const terms = { ...PUT, payoff: "geometric", strike: 60 } as const;
  const grid = finiteDifferences(market, terms, { tolerance: 1e-3, effort: 0.05 });
  expectAgreement(grid, monteCarlo(market, terms, { tolerance: 1e-3, effort: 0.02 }), 1e-2);
});

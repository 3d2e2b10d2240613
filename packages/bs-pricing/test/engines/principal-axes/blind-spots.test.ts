// Contracts on which several levels of refinement could agree on a wrong answer.
import { referencePrice } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption, solveSurface } from "../../../src";
import { normalCdf } from "../../../src/numerics/normal";
import { distance, refusal } from "../../specs";
import { priced } from "./support";

const put = { payoff: "basket", type: "put" } as const;

/** Merton's perpetual put at the money, which a finite life does not change where drift is far above the vol. */
function perpetualPut(strike, vol, rate, dividend = 0) {
  const drift = (rate - dividend) / vol ** 2 - 0.5;
  const power = drift + Math.sqrt(drift ** 2 + (2 * rate) / vol ** 2);
  const price = (strike / (1 + power)) * Math.exp(-power * Math.log1p(1 / power));
  return { price, delta: (-power * price) / strike, gamma: (power * (power + 1) * price) / strike ** 2 };
}

describe("an American put whose time value lies in a thin layer", () => {
  const contract = { ...put, strike: 50, maturity: 2, exercise: "american" } as const;

  test.each([1e-3, 1e-5])("at a vol of %d is the perpetual put", (vol) => {
    const [result, exact] = [
      priced({ market: { spots: [50], vols: vol, rate: 0.03 }, contract }),
      perpetualPut(50, vol, 0.03),
    ];
    expect(result.price / exact.price).toBeCloseTo(1, 2);
    expect(distance(result.delta, exact.delta)).toBeLessThan(1e-2);
    expect(distance(result.gamma, exact.gamma)).toBeLessThan(5e-2);
  });

  test("on two assets whose moves cancel is that of their mean", () => {
    const market = { spots: [50, 50], vols: 0.02, rate: 0.05, correlation: -0.98 };
    const { price } = priced({ market, contract: { ...contract, payoff: "geometric" } });
    const vol = 0.02 * Math.sqrt(0.01);
    expect(Math.abs(price - perpetualPut(50, vol, 0.05, (0.02 ** 2 - vol ** 2) / 2).price)).toBeLessThan(5e-5);
  });

  test("over a region is right, or does not converge", () => {
    const solver = { timeSteps: 16, region: [0.99, 1.01] } as const;
    const { result } = solveSurface({ market: { spots: [50], vols: 1e-3, rate: 0.03 }, contract, solver });
    expect(Math.abs(result.price - perpetualPut(50, 1e-3, 0.03).price)).toBeLessThan(result.errorEstimate);
  });
});

test.each([
  [[0.6656, 0.1065], -0.4966, 140, 1.815],
  [[0.05, 0.9], -0.4, 125, 2.5],
  [[1.09, 0.5], -0.95, 190, 6.9],
])("a basket with vols %j and a correlation of %d, whose kink folds", (vols, correlation, strike, maturity) => {
  const market = { spots: [112, 106], vols, rate: 0.03, correlation };
  // The mean of Black's put on the more volatile asset, given the other.
  const [quiet, wild] = vols[0] < vols[1] ? [0, 1] : [1, 0];
  const given = (score) => {
    const [own, other] = [vols[quiet], correlation * vols[wild]].map((vol) =>
      Math.exp(vol * Math.sqrt(maturity) * score - (vol ** 2 * maturity) / 2),
    );
    const left = strike - market.spots[quiet] * Math.exp(0.03 * maturity) * own;
    const alone = {
      spots: [market.spots[wild] * other],
      vols: [vols[wild] * Math.sqrt(1 - correlation ** 2)],
      rate: 0.03,
    };
    return left > 0 ? referencePrice(alone, { ...put, strike: left, maturity }).price : 0;
  };
  const scores = Array.from({ length: 1601 }, (_, at) => at / 100 - 8);
  const exact =
    scores.reduce((sum, score) => sum + given(score) * Math.exp(-(score ** 2) / 2), 0) / 100 / Math.sqrt(2 * Math.PI);
  for (const tolerance of [1e-3, 1e-4]) {
    const { price } = priced({ market, contract: { ...put, strike, maturity }, solver: { tolerance } });
    expect(Math.abs(price - exact)).toBeLessThan(tolerance * Math.max(exact, 1e-3 * strike));
  }
});

test("a call at a huge variance is worth its spot, until the spots would overflow", () => {
  const market = { spots: [100], vols: 4, rate: 0.05 };
  expect(priced({ market, contract: { ...put, type: "call", strike: 100, maturity: 10 } }).price).toBeCloseTo(100, 1);
  expect(refusal(() => priceOption({ market, contract: { ...put, strike: 100, maturity: 100 } })).field).toBe(
    "market.vols",
  );
});

test("an asset that all but stands still has the Greeks of one that does", () => {
  const contract = { payoff: "min", type: "call", strike: 90, maturity: 1 } as const;
  const [tiny, none] = [1e-6, 0].map((vol) =>
    priced({ market: { spots: [100, 95], vols: [0.2, vol], rate: 0.05, correlation: 0.3 }, contract }),
  );
  expect(distance(tiny.delta, none.delta)).toBeLessThan(1e-2);
  expect(distance(tiny.gamma, none.gamma)).toBeLessThan(5e-2);
});

test("the deltas and gammas of a worst-of put on six assets hold their estimates", () => {
  const [spots, vol, correlation, rate, step] = [[100, 104, 97, 102, 99, 106], 0.3, 0.6, 0.03, 0.1];
  // Given their common factor the assets are independent, and the put adds up the chance that one is below each level.
  const exact = (spots) => {
    let sum = 0;
    for (let factor = -7; factor < 7; factor += 0.25) {
      for (let level = 0.125; level < 100; level += 0.25) {
        const scoreOf = (spot) => (Math.log(spot / level) + rate) / vol - vol / 2 + Math.sqrt(correlation) * factor;
        const allAbove = spots.reduce(
          (chance, spot) => chance * normalCdf(scoreOf(spot) / Math.sqrt(1 - correlation)),
          1,
        );
        sum += (1 - allAbove) * Math.exp(-(factor ** 2) / 2);
      }
    }
    return (Math.exp(-rate) * sum) / 16 / Math.sqrt(2 * Math.PI);
  };
  const contract = { payoff: "min", type: "put", strike: 100, maturity: 1 } as const;
  const { delta, gamma, deltaError, gammaError } = priced({
    market: { spots, vols: vol, rate, correlation },
    contract,
  });
  const middle = exact(spots);
  spots.forEach((spot, asset) => {
    const [up, down] = [step, -step].map((move) => exact(spots.with(asset, spot + move)));
    expect(Math.abs(delta[asset] - (up - down) / (2 * step))).toBeLessThan(deltaError);
    expect(Math.abs(gamma[asset][asset] - (up - 2 * middle + down) / step ** 2)).toBeLessThan(gammaError);
  });
  expect(deltaError).toBeLessThan(1e-2 * Math.max(...delta.map(Math.abs)));
});

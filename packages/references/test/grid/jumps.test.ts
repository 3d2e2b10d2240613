import { expect, test } from "vitest";
import { referencePrice, type CustomTerms } from "../../src";
import { normalCdf } from "../../src/numerics/normal";

const SPOT = 100;

/** One unit paid at the first touch of a level (Reiner and Rubinstein 1991). */
function oneTouch(level: number, vol: number, rate: number, maturity: number): number {
  const [drift, deviation, side] = [rate / vol ** 2 - 0.5, vol * Math.sqrt(maturity), Math.sign(SPOT - level)];
  const root = Math.sqrt(drift ** 2 + (2 * rate) / vol ** 2);
  const term = (power: number): number =>
    (level / SPOT) ** (drift + power) * normalCdf(side * (Math.log(level / SPOT) / deviation + power * deviation));
  return term(root) + term(-root);
}

function digital(level: number, maturity: number): CustomTerms {
  const payoff: CustomTerms["payoff"] = ([spots]) => spots.map((spot) => Number(level > SPOT === spot >= level));
  return { payoff, maturity, notional: 1, exercise: "american" };
}

test.each([
  [120, 0.2, 0.05, 0.5],
  [131, 0.4, 0, 0.25],
  [83, 0.25, 0.05, 2],
  [100.5, 0.2, 0.05, 1],
])("an American digital at %d is a one-touch", (level, vol, rate, maturity) => {
  const found = referencePrice({ spots: [SPOT], vols: [vol], rate }, digital(level, maturity), { tolerance: 2.5e-5 });
  expect(found.converged).toBe(true);
  expect(Math.abs(found.price - oneTouch(level, vol, rate, maturity))).toBeLessThanOrEqual(found.uncertainty);
});

test("a jump that no node can follow widens the uncertainty", () => {
  const market = { spots: [SPOT, SPOT], vols: [0.4, 0.3], rate: 0, correlation: 0.5 };
  const { price, uncertainty } = referencePrice(market, digital(131, 0.25), { effort: 0.005 });
  expect(Math.abs(price - oneTouch(131, 0.4, 0, 0.25))).toBeLessThanOrEqual(uncertainty);
});

test("scramblings that count the same points past a jump do not claim an exact price", () => {
  const market = { spots: [122], vols: [0.105], dividends: [0.0634], rate: 0.0322 };
  const payoff: CustomTerms["payoff"] = ([spots]) => spots.map((spot) => 100 * Number(spot / 122 > 1.0694));
  const deviation = 0.105 * Math.sqrt(1.45);
  const chance = normalCdf(((0.0322 - 0.0634) * 1.45 - Math.log(1.0694)) / deviation - deviation / 2);
  const { price, uncertainty } = referencePrice(
    market,
    { payoff, notional: 100, maturity: 1.45 },
    { tolerance: 2.5e-5, effort: 0.05 },
  );
  expect(Math.abs(price - 100 * Math.exp(-0.0322 * 1.45) * chance)).toBeLessThanOrEqual(uncertainty);
});

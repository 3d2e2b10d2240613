import { closedForm } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption } from "../../src";
import { distance } from "../specs";

const call = { payoff: "basket", type: "call", strike: 90, maturity: 1 };
const marketAt = (vols, spots = [100]) => ({ spots, vols, rate: 0.05, dividends: 0.02, correlation: 0.3 });

describe.each([1e-3, 1e-4, 1e-6, 1e-9, 0])("at a vol of %d", (vol) => {
  test.each(["european", "american"])("a %s call in the money has no gamma", (exercise) => {
    const { delta, gamma } = priceOption({ market: marketAt(vol), contract: { ...call, exercise } });
    expect([delta[0], gamma[0][0]]).toEqual([expect.closeTo(Math.exp(-0.02), 8), 0]);
  });

  test("a geometric call keeps the gammas of its forward", () => {
    const { gamma } = priceOption({ market: marketAt(vol, [100, 95]), contract: { ...call, payoff: "geometric" } });
    const quarter = (Math.sqrt(100 * 95) * Math.exp(-0.02)) / 4;
    expect(
      distance(
        gamma,
        [-1 / 100 ** 2, 1 / 9500, 1 / 9500, -1 / 95 ** 2].map((own) => own * quarter),
      ),
    ).toBeLessThan(1e-4);
  });

  test("an American call that waits until the spot is rK/q goes as the power r/(r − q)", () => {
    const { price, gamma } = priceOption({
      market: marketAt(vol),
      contract: { ...call, strike: 40.5, exercise: "american" },
    });
    expect(distance(gamma, ((5 / 3) * (2 / 3) * price) / 100 ** 2)).toBeLessThan(5e-3);
  });
});

test.each([1e-3, 1e-4, 1e-6])("at the forward, gamma grows as 1/σ (%d)", (vol) => {
  const { gamma } = priceOption({ market: marketAt(vol), contract: { ...call, strike: 100 * Math.exp(0.03) } });
  expect(distance(gamma, Math.exp(-0.02) / (100 * vol * Math.sqrt(2 * Math.PI)))).toBeLessThan(5e-3);
});

test.each([1e-3, 1e-6])("an American put at the money has the Greeks of a perpetual one (%d)", (vol) => {
  const contract = { ...call, type: "put", strike: 100, exercise: "american" };
  const { delta, gamma } = priceOption({ market: { ...marketAt(vol), dividends: 0 }, contract });
  expect(distance(delta, -1 / Math.E)).toBeLessThan(1e-2);
  expect(distance(gamma, (2 * 0.05) / vol ** 2 / 100 / Math.E)).toBeLessThan(5e-2);
});

test("a payoff between a strike and a barrier is felt, though it is zero on both sides", () => {
  const contract = {
    ...call,
    type: "put",
    strike: 100,
    barriers: [{ asset: 0, direction: "down", knock: "out", level: 99.98 }],
  };
  const at = (spot) => ({ spots: [spot], vols: [1e-4], dividends: [0], rate: 0 });
  const [up, down] = [1e-5, -1e-5].map((step) => closedForm(at(100 + step), contract).price);
  expect(distance(priceOption({ market: at(100), contract }).delta, (up - down) / 2e-5)).toBeLessThan(1e-2);
});

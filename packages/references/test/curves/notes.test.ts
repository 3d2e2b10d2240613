import { expect, test } from "vitest";
import { monteCarlo, referenceGreeks, referencePrice, type AutocallableTerms } from "../../src";
import { expectAgreement } from "../support";
import { STEEP } from "./support";

const paymentTimes = [0.7, 1, 2.25];
const note: AutocallableTerms = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100],
  observationTimes: [0.3, 1, 1.5],
  paymentTimes,
  autocallLevel: 100,
  couponLevel: 0.01,
  coupon: 4,
  memory: true,
  knockInLevel: 0.01,
};
const [first, second, third] = paymentTimes.map((time) => Math.exp(-STEEP.integral(time)));
const lastForward = Math.exp(STEEP.integral(1.5));

test.each<[string, Partial<AutocallableTerms>, number]>([
  ["every coupon", {}, 4 * (first + second) + 104 * third],
  ["a call at once", { autocallLevel: 0.01 }, 104 * first],
  ["the final loss", { couponLevel: 100, knockInLevel: 100 }, 100 * lastForward * third],
])("a note that is sure to pay %s is discounted from its payment times", (_, change, price) => {
  const terms = { ...note, ...change };
  const market = { spots: [100], vols: [0.2], rate: STEEP.rate };
  expect(referencePrice({ ...market, vols: [0] }, terms).price).toBeCloseTo(price, 10);
  expectAgreement(monteCarlo(market, terms), { price, uncertainty: 0 }, 1e-4);
  expect(referenceGreeks(market, terms, { smoothing: false, assets: [] }).price).toBeCloseTo(price, 2);
});

test("a remembered coupon is paid with the one that releases it", () => {
  // The forward is 98.8 at the first observation, and above 107 at the others.
  const terms = { ...note, couponLevel: 1.03 };
  for (const vol of [0, 0.002]) {
    const { price } = referencePrice({ spots: [100], vols: [vol], rate: STEEP.rate }, terms);
    expect(price).toBeCloseTo(8 * second + 104 * third, 9);
  }
});

test("a note observed today is still paid later", () => {
  const terms = { ...note, observationTimes: [0], paymentTimes: [0.7] };
  expect(referencePrice({ spots: [100], vols: [0.2], rate: STEEP.rate }, terms).price).toBeCloseTo(104 * first, 10);
});

test("a three-stock note with its own curve and payment lags has the price of a separate quasi-Monte Carlo run", () => {
  const days = [89, 180, 271, 362, 453, 545, 635, 726];
  const times = days.map((day) => day / 365);
  const spots = [25, 126.85, 109.02];
  const found = referencePrice(
    {
      spots,
      vols: [0.35354, 0.32416, 0.23255],
      dividends: [0.02904, 0.03724, 0.03887],
      rate: { times, zeroRates: [0.0411, 0.04075, 0.03977, 0.03888, 0.03814, 0.0377, 0.03731, 0.03706] },
      correlation: [
        [1, 0.563, 0.715],
        [0.563, 1, 0.591],
        [0.715, 0.591, 1],
      ],
    },
    {
      payoff: "autocallable",
      notional: 1000,
      initialLevels: spots,
      observationTimes: times,
      paymentTimes: days.map((day) => (day + 3) / 365),
      autocallLevel: 1,
      couponLevel: 0.5,
      coupon: 25.775,
      memory: false,
      knockInLevel: 0.5,
    },
    { strict: true },
  );
  expectAgreement(found, { price: 980.92411, uncertainty: 0.065 }, 2e-4);
});

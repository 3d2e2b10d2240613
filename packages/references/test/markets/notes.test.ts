import { test } from "vitest";
import { referencePrice, type AutocallableTerms, type Market } from "../../src";
import { expectAgreement } from "../support";
import { discountedMean, exactly, LIGHT, paying, PUT, RATE, vanilla } from "./support";

/** Knocked in already, it ends as a bond less a put. */
const NOTE: AutocallableTerms = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100],
  observationTimes: [0.5, 1],
  autocallLevel: [1, null],
  couponLevel: 0,
  coupon: [0, 15],
  memory: false,
  knockInLevel: 0.7,
  knockedIn: true,
};
const uncalled = (spot: number) => 115 * Math.exp(-RATE / 2) - vanilla(PUT, spot, 0.5);

test.each([10, 90])("an observation sees the spot after a drop of %d on its date", (amount) => {
  const exact = discountedMean((spot) => (spot - amount >= 100 ? 100 : uncalled(spot - amount)), 0.5, 100 + amount);
  expectAgreement(referencePrice(paying(0.5, amount), NOTE, LIGHT), exactly(exact));
});

test.each([10, 90])("an issuer calls on the spot after a drop of %d", (amount) => {
  const terms = { ...NOTE, autocallLevel: null, callTimes: [0.5] };
  const exact = discountedMean((spot) => Math.min(100, uncalled(spot - amount)), 0.5);
  expectAgreement(referencePrice(paying(0.5, amount), terms, LIGHT), exactly(exact), 5e-3);
});

test.each(["spot", "escrowed"] as const)(
  "under the %s model, a continuous knock-in is a bond less a barrier put",
  (dividendModel) => {
    const market: Market = paying(0.4, 12, {
      dividendModel,
      vols: [{ times: [0.3, 1], implied: [0.35, 0.25] }],
      quanto: [{ rate: { times: [0.6, 1], zeroRates: [0.08, 0.03] }, fxVol: 0.15, correlation: 0.5 }],
    });
    const note = { ...NOTE, autocallLevel: null, coupon: 0, knockedIn: false, knockInTimes: "continuous" } as const;
    const put = referencePrice(market, { ...PUT, barriers: [{ asset: 0, direction: "down", knock: "in", level: 70 }] });
    const replica = { ...put, price: 100 * Math.exp(-RATE) - put.price };
    expectAgreement(referencePrice(market, note, { ...LIGHT, effort: 0.02 }), replica, 3e-3);
  },
);

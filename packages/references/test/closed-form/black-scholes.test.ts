import fc from "fast-check";
import { expect, test } from "vitest";
import { blackScholes, cevPrice } from "../../src";
import { between } from "../support";

const inputs = fc.record({
  type: fc.constantFrom("call", "put"),
  spot: between(50, 150),
  strike: between(50, 150),
  maturity: between(0.05, 5),
  vol: between(0.05, 0.8),
  rate: between(-0.02, 0.15),
  dividend: between(0, 0.1),
});

test("each Greek is the derivative that it names", () => {
  fc.assert(
    fc.property(inputs, (given) => {
      const slope = (input: "spot" | "vol" | "rate" | "dividend" | "maturity", of: "price" | "delta" = "price") => {
        const at = (step: number) => blackScholes({ ...given, [input]: given[input] + step })[of];
        return (at(1e-6) - at(-1e-6)) / 2e-6;
      };
      const greeks = blackScholes(given);
      expect(greeks.delta).toBeCloseTo(slope("spot"), 6);
      expect(greeks.gamma).toBeCloseTo(slope("spot", "delta"), 6);
      expect(greeks.vega).toBeCloseTo(slope("vol"), 5);
      expect(greeks.rho).toBeCloseTo(slope("rate"), 5);
      expect(greeks.dividendRho).toBeCloseTo(slope("dividend"), 5);
      expect(greeks.theta).toBeCloseTo(-slope("maturity"), 5);
    }),
  );
});

test("a call less a put is the forward", () => {
  fc.assert(
    fc.property(inputs, (given) => {
      const { spot, strike, rate, dividend, maturity } = given;
      expect(
        blackScholes({ ...given, type: "call" }).price - blackScholes({ ...given, type: "put" }).price,
      ).toBeCloseTo(spot * Math.exp(-dividend * maturity) - strike * Math.exp(-rate * maturity), 10);
    }),
  );
});

test("an expired option is worth its payoff", () => {
  expect(blackScholes({ type: "put", spot: 90, strike: 100, maturity: 0, vol: 0.2, rate: 0.05 }).price).toBe(10);
});

test.each([
  [0.5, 90, 7.01787586797239],
  [0.2, 120, 23.735256132226777],
  [-1, 100, 11.649013818822697],
])("a CEV put of elasticity %f has the price of QuantLib 1.29's AnalyticCEVEngine", (elasticity, strike, price) => {
  const given = { spot: 100, strike, maturity: 1, vol: 0.3, rate: 0.04, dividend: 0.04, elasticity };
  expect(cevPrice({ type: "put", ...given })).toBeCloseTo(price, 8);
});

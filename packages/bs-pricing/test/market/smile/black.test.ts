import { blackScholes } from "@fullgrid/references";
import { expect, test } from "vitest";
import { blackValue, impliedDeviation } from "../../../src/numerics/black";

test.each([1e-3, 0.2, 3])(
  "Black's formula and its inverse keep their digits in the tails: deviation %f",
  (deviation) => {
    for (const z of [-6, -2, 0, 0.5, 6]) {
      const [type, strike] = [z < 0 ? "put" : "call", Math.exp(z * deviation)] as const;
      const { price } = blackScholes({ type, spot: 1, strike, maturity: 1, vol: deviation, rate: 0 });
      expect(blackValue(z * deviation, deviation) / price).toBeCloseTo(1, 6);
      for (const guess of [deviation / 50, 2 * deviation]) {
        expect(impliedDeviation(z * deviation, price, guess) / deviation).toBeCloseTo(1, 7);
      }
    }
  },
);

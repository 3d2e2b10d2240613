import fc from "fast-check";
import { expect, test } from "vitest";
import { queryPoint, solveSurface } from "../../../src/index";
import { convexOptions, priced, scaleOf } from "./support";

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

test("put-call parity", () => {
  fc.assert(
    fc.property(convexOptions(), ({ market, contract: { strike, maturity } }) => {
      const [call, put] = (["call", "put"] as const).map((type) =>
        priced({ market, contract: { payoff: "basket", type, strike, maturity }, solver: { tolerance: 1e-4 } }),
      );
      const shares = sum(market.spots.map((spot, i) => spot * Math.exp(-market.dividends[i] * maturity)));
      const forward = shares - strike * Math.exp(-market.rate * maturity);
      expect(Math.abs(call.price - put.price - forward)).toBeLessThan(1e-4 * (call.price + put.price));
    }),
    { numRuns: 12 },
  );
});

test("American ≥ Bermudan ≥ European ≥ 0, and American ≥ the payoff", () => {
  fc.assert(
    fc.property(convexOptions(), ({ market, contract }) => {
      const european = priced({ market, contract });
      const bermudan = priced({
        market,
        contract: { ...contract, exercise: "bermudan", exerciseTimes: [contract.maturity / 2] },
      });
      const american = priced({ market, contract: { ...contract, exercise: "american" } });
      expect(european.price).toBeGreaterThanOrEqual(0);
      expect(bermudan.price + bermudan.errorEstimate).toBeGreaterThanOrEqual(european.price - european.errorEstimate);
      expect(american.price + american.errorEstimate).toBeGreaterThanOrEqual(bermudan.price - bermudan.errorEstimate);
      expect(american.price).toBeGreaterThanOrEqual(priced({ market, contract: { ...contract, maturity: 0 } }).price);
    }),
    { numRuns: 6 },
  );
});

test("a convex payoff has no negative own gamma beyond noise", () => {
  fc.assert(
    fc.property(convexOptions(), fc.constantFrom("european", "american"), ({ market, contract }, exercise) => {
      const { gamma, price } = priced({ market, contract: { ...contract, exercise } });
      // Noise is a curvature that moves the price by less than a tenth of the tolerance over one deviation.
      const bends = gamma.map((row, i) => 0.5 * row[i] * (market.spots[i] * market.vols[i]) ** 2 * contract.maturity);
      expect(Math.min(...bends)).toBeGreaterThan(-1e-4 * scaleOf({ market, contract }, price));
    }),
    { numRuns: 8 },
  );
});

test("scaling the spots and the strike scales the price, and the assets' order does not matter", () => {
  fc.assert(
    fc.property(convexOptions(), fc.constantFrom(1e-4, 7, 1e6), (spec, factor) => {
      const { market, contract } = spec;
      const { price } = priced(spec);
      const scaled = priced({
        market: { ...market, spots: market.spots.map((spot) => spot * factor) },
        contract: { ...contract, strike: contract.strike * factor },
      });
      const [spots, vols, dividends] = [market.spots, market.vols, market.dividends].map((list) => list.toReversed());
      const reordered = priced({ market: { ...market, spots, vols, dividends }, contract });
      for (const other of [scaled.price / factor, reordered.price]) {
        expect(Math.abs(other - price)).toBeLessThan(1e-3 * scaleOf(spec, price));
      }
    }),
    { numRuns: 12 },
  );
});

test("the same input gives the same output", () => {
  fc.assert(
    fc.property(convexOptions(), (spec) => {
      expect({ ...priced(spec), seconds: 0 }).toEqual({ ...priced(spec), seconds: 0 });
    }),
    { numRuns: 4 },
  );
});

test("a surface agrees, at the corners of its region, with prices made there", () => {
  fc.assert(
    fc.property(convexOptions(), fc.nat(7), ({ market, contract }, corner) => {
      const surface = solveSurface({ market, contract, solver: { budget: 3600 } });
      const spots = market.spots.map((_, i) => ((corner >> i) & 1 ? surface.region.upper : surface.region.lower)[i]);
      const direct = priced({ market: { ...market, spots }, contract, solver: { tolerance: 1e-4 } });
      const allowed = 1e-3 * Math.max(direct.price, scaleOf({ market, contract }, surface.result.price));
      expect(surface.result.converged).toBe(true);
      expect(Math.abs(queryPoint(surface, spots).price - direct.price)).toBeLessThan(allowed + direct.errorEstimate);
    }),
    { numRuns: 6 },
  );
});

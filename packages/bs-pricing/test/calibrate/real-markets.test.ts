import { blackScholes } from "@fullgrid/references";
import { expect, test } from "vitest";
import { calibrate, priceOption, queryPoint, solveSurface } from "../../src";
import { one, put, refusal, two } from "../specs";

const solver = { budget: 1000, tolerance: 1e-4 };
const blackAt = (strike: number, vol: number) =>
  blackScholes({ ...put, strike, vol, spot: 100, rate: 0.04, dividend: 0.02 }).price;

test.each([
  ["a term structure", { times: [0.5, 1], implied: [0.3, 0.25] }, [0.25, 0.25]],
  ["quoted smiles", { times: [1], strikes: [90, 100, 110], implied: [[0.27, 0.25, 0.24]] }, [0.27, 0.24]],
])("the vols of %s are fitted as a shift of the quotes", (_, vol, quoted) => {
  const quotes = [90, 110].map((strike, at) => ({ strike, price: blackAt(strike, quoted[at] + 0.04) }));
  const { parameters, converged } = calibrate({ market: { ...one, vols: [vol] }, contract: put, solver }, quotes, {
    fit: "vols",
  });
  expect(converged).toBe(true);
  expect(parameters[0].name).toBe("vol shift S1");
  expect(parameters[0].value).toBeCloseTo(0.04, 3);
});

test("at a quote's own spots, the yields that forwards imply stay put", () => {
  const market = { ...two, dividends: [{ times: [1], forwards: [95] }, 0] };
  const surface = solveSurface({ market: { ...market, correlation: 0.7 }, contract: { ...put, strike: 190 }, solver });
  const quotes = [{ spots: [110, 85], price: queryPoint(surface, [110, 85]).price }];
  const { parameters } = calibrate({ market, contract: { ...put, strike: 190 }, solver }, quotes, {
    fit: "correlation",
  });
  expect(parameters[0].value).toBeCloseTo(0.7, 2);
});

test("each quote sets aside the dividends until its own maturity", () => {
  const cash = [0.4, 1.4].map((time) => ({ time, amount: 10 }));
  const market = { ...one, dividends: [{ cash }], dividendModel: "escrowed" };
  const quotes = [1, 2].map((maturity) => ({
    maturity,
    price: priceOption({ market: { ...market, vols: [0.3] }, contract: { ...put, maturity }, solver }).price,
  }));
  expect(calibrate({ market, contract: put, solver }, quotes, { fit: "vols" }).parameters[0].value).toBeCloseTo(0.3, 3);
  const beyond = [{ maturity: 2, spots: [15], price: 90 }];
  expect(refusal(() => calibrate({ market, contract: put }, beyond, { fit: "vols" })).message).toContain(
    "cannot set aside",
  );
});

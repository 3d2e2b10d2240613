import { referencePrice } from "@fullgrid/references";
import fc from "fast-check";
import { expect, test } from "vitest";
import { calibrate } from "../../src";
import { note, one, put, refusal, three, two } from "../specs";

const solver = { budget: 1000 };
const basket = { market: three, contract: { ...put, strike: 34 }, solver };
const scenarios = [
  [10, 11, 12],
  [9, 11, 13],
  [11, 10, 12],
  [10.5, 12, 11],
];
const rows = [
  { strike: 32, maturity: 0.5 },
  { type: "call", strike: 35 },
].flatMap((terms) => scenarios.map((spots) => ({ ...terms, spots })));

/** Independent prices in a market that differs from the spec's. */
const quoted = ({ market, contract }, truth, rows) =>
  rows.map((row) => {
    const { spots = market.spots, ...terms } = row;
    return {
      ...row,
      price: referencePrice({ ...market, ...truth, spots }, { ...contract, ...terms }, { tolerance: 1e-5 }).price,
    };
  });

test("recovers any correlation to 1e-3, within its stated uncertainty", () => {
  fc.assert(
    fc.property(fc.integer({ min: -40, max: 95 }), (points) => {
      const correlation = points / 100;
      const result = calibrate(basket, quoted(basket, { correlation }, rows), { fit: "correlation" });
      const [{ value, uncertainty, determined }] = result.parameters;
      expect(result).toMatchObject({ converged: true, warnings: [] });
      expect(determined).toBe(true);
      expect(Math.abs(value - correlation)).toBeLessThan(Math.min(1e-3, 3 * uncertainty + 1e-5));
    }),
    { numRuns: 2 },
  );
});

test("rows that differ only in their spots share a solve", () => {
  const quotes = quoted(basket, { correlation: 0.6 }, rows.slice(0, 4));
  const [few, many] = [quotes, Array.from({ length: 25 }, () => quotes).flat()].map((list) =>
    calibrate(basket, list, { fit: "correlation" }),
  );
  expect(many.solves).toBe(few.solves);
  expect(many.solves).toBeLessThan(8);
});

test("recovers the parallel shift of a local-vol table", () => {
  const skew = (shift) => [{ times: [0], spots: [70, 100, 130], values: [[0.3, 0.2, 0.18].map((vol) => vol + shift)] }];
  const spec = { market: { ...one, vols: skew(0) }, contract: put, solver };
  const quotes = quoted(spec, { vols: skew(-0.03) }, [{}, { spots: [90] }]);
  expect(calibrate(spec, quotes, { fit: "vols" })).toMatchObject({
    converged: true,
    parameters: [{ name: "vol shift S1", value: expect.closeTo(-0.03, 3), determined: true }],
  });
});

test("recovers each vol", () => {
  const spec = { market: two, contract: { ...put, payoff: "max", type: "call" }, solver };
  const quotes = quoted(spec, { vols: [0.45, 0.15] }, [{ spots: [110, 85] }, { spots: [85, 105] }, {}]);
  const { parameters, converged } = calibrate(spec, quotes, { fit: "vols" });
  expect(converged).toBe(true);
  expect(parameters).toMatchObject([0.45, 0.15].map((vol) => ({ value: expect.closeTo(vol, 3), determined: true })));
});

test.each([
  ["an American", { market: one, contract: { ...put, exercise: "american" } }, "vols", { vols: [0.4] }, 0.4],
  [
    "an autocallable",
    { market: two, contract: note, solver: { tolerance: 2e-5, budget: 1000 } },
    "correlation",
    { correlation: 0.7 },
    0.7,
  ],
  [
    "a start where the price is flat",
    { market: { ...one, vols: [0.03] }, contract: { ...put, type: "call", strike: 170 } },
    "vols",
    { vols: [0.9] },
    0.9,
  ],
])("fits one quote of %s", (_, spec, fit, truth, value) => {
  const result = calibrate(spec, quoted(spec, truth, [{}]), { fit });
  expect(result).toMatchObject({ converged: true, parameters: [{ value: expect.closeTo(value, 2.5) }] });
});

test("quotes that disagree are fitted by least squares", () => {
  const [{ price }] = quoted(basket, { correlation: 0.5 }, [{}]);
  const result = calibrate(basket, [{ price: price + 0.05, label: "ask" }, { price: price - 0.05 }], {
    fit: "correlation",
  });
  expect(result).toMatchObject({
    converged: true,
    rmsResidual: expect.closeTo(0.05, 4),
    parameters: [{ value: expect.closeTo(0.5, 3) }],
    quotes: [
      { label: "ask", residual: expect.closeTo(-0.05, 3), attainable: true },
      { label: "quote 2", residual: expect.closeTo(0.05, 3), attainable: true },
    ],
  });
  expect(result.parameters[0].uncertainty).toBeGreaterThan(0.03);
});

test("an unattainable quote is named, and does not bend the fit", () => {
  const quotes = [...quoted(basket, { correlation: 0.6 }, rows.slice(0, 2)), { price: 9, label: "slip" }];
  const result = calibrate(basket, quotes, { fit: "correlation" });
  expect(result.quotes.map(({ attainable }) => attainable)).toEqual([true, true, false]);
  expect(result.parameters[0].value).toBeCloseTo(0.6, 3);
  expect(result.warnings).toEqual([expect.stringMatching(/9 \(slip\) is unattainable.*above about 2\.2/)]);
});

test("with no attainable quote there is no convergence", () => {
  const result = calibrate({ market: one, contract: put }, [{ price: 20, strike: 150 }], { fit: "vols" });
  expect(result).toMatchObject({ converged: false, quotes: [{ attainable: false }] });
});

test("a parameter that the quotes do not determine is named", () => {
  const spec = { market: two, contract: { ...put, weights: [1, 0] } };
  const unused = calibrate(spec, quoted(spec, { vols: [0.4, 0.1] }, [{}, { strike: 90 }]), { fit: "vols" });
  expect(unused.parameters).toMatchObject([
    { value: expect.closeTo(0.4, 3), determined: true },
    { value: expect.closeTo(0.35, 6), determined: false, uncertainty: null },
  ]);
  expect(unused.warnings).toEqual([expect.stringMatching(/do not determine vol S2/)]);
  const tooFew = calibrate(basket, [{ price: 2 }], { fit: "vols" });
  expect(tooFew.parameters.map(({ determined }) => determined)).toEqual([false, false, false]);
});

test("a fit that runs out of budget says so", () => {
  const result = calibrate({ ...basket, solver: { budget: 1e-6 } }, [{ price: 2.1 }], { fit: "correlation" });
  expect(result.converged).toBe(false);
  expect(result.warnings.join()).toMatch(/budget ran out before the fit/);
});

test.each([
  [basket, [], "vols", /quotes is empty/],
  [basket, [{ price: 1 }], "rate", /fit is "rate"/],
  [basket, [{ price: 1 }, { price: NaN }], "vols", /quote 2.*price is NaN/],
  [basket, [{ price: 1, spots: [10], label: "line 7" }], "vols", /line 7.*spots has 1 entry/],
  [basket, [{ price: 1, strik: 3 }], "vols", /Did you mean "strike"/],
  [{ market: two, contract: note }, [{ price: 1, type: "put" }], "vols", /type does not apply/],
  [{ market: one, contract: put }, [{ price: 1 }], "correlation", /one asset/],
])("refuses bad input (%$)", (spec, quotes, fit, message) => {
  expect(refusal(() => calibrate(spec, quotes, { fit })).message).toMatch(message);
});

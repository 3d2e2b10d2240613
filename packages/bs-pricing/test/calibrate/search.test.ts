import { blackScholes, referencePrice } from "@fullgrid/references";
import { expect, test } from "vitest";
import { calibrate } from "../../src";
import { note, two } from "../specs";

const solver = { budget: 1000 };
const marketAt = (spot, vol, rate = 0.05) => ({ spots: [spot], vols: [vol], rate });
const option = (type, strike, maturity, more = {}) => ({ payoff: "basket", type, strike, maturity, ...more });
const fitVols = (market, contract, ...quotes) => calibrate({ market, contract, solver }, quotes, { fit: "vols" });
const priceAt = (market, contract) => referencePrice(market, contract, { tolerance: 1e-5 }).price;

test.each([
  ["far out of the money", "call", 200, 0.5, 0.05, 0.6],
  ["from a vol of zero", "call", 110, 1, 0, 0.3],
  ["a day from expiry", "call", 110, 1 / 365, 0.2, 1.5],
  ["from a price under the tolerance", "put", 97, 1 / 365, 0.2, 0.15],
  ["deep in the money", "call", 63, 0.5, 0.05, 0.25],
  ["that is very high", "put", 97, 1 / 365, 0.2, 9],
  ["from a start at the cap", "call", 100, 10, 4, 0.2],
])("finds a vol %s", (_, type, strike, maturity, start, vol) => {
  const { price } = blackScholes({ type, strike, maturity, spot: 100, rate: 0.05, vol });
  const result = fitVols(marketAt(100, start), option(type, strike, maturity), { price });
  expect(result).toMatchObject({ converged: true, parameters: [{ determined: true }], quotes: [{ attainable: true }] });
  expect(result.parameters[0].value / vol).toBeCloseTo(1, 2.5);
});

const floor = 412.8 - 260 * Math.exp(-0.005);

test.each([
  [152.9, /below about 154\.1/],
  [floor - 0.01, /below about 154\.09/],
  [412.9, /above about 412\.[78]/],
  [-1, /below/],
])("a call's price of %f is unattainable", (price, bound) => {
  const result = fitVols(marketAt(412.8, 0.2, 0.01), option("call", 260, 0.5), { price });
  expect(result).toMatchObject({
    converged: false,
    parameters: [{ determined: false }],
    quotes: [{ attainable: false }],
    warnings: [expect.stringMatching(bound)],
  });
});

test.each([
  ["the floor", marketAt(412.8, 0.5, 0.01), option("call", 260, 0.5), floor],
  ["zero", marketAt(100, 0.3), option("call", 150, 0.25), 0],
])("a quote at %s fits every low vol, and determines none", (_, market, contract, price) => {
  expect(fitVols(market, contract, { price })).toMatchObject({
    parameters: [{ determined: false, uncertainty: null }],
    quotes: [{ attainable: true, model: expect.closeTo(price, 2) }],
  });
});

test("from inside the exercise region, an American put's quote is above, at or under its intrinsic value", () => {
  const american = option("put", 100, 1, { exercise: "american" });
  const fit = (price) => fitVols(marketAt(70, 0.2), american, { price });
  expect(fit(priceAt(marketAt(70, 0.4), american))).toMatchObject({
    converged: true,
    parameters: [{ value: expect.closeTo(0.4, 2.5), determined: true }],
  });
  expect(fit(30)).toMatchObject({ parameters: [{ determined: false }], quotes: [{ attainable: true }] });
  expect(fit(29.99)).toMatchObject({ converged: false, quotes: [{ attainable: false }] });
});

test("a quote may have its own kind of exercise", () => {
  const { price } = blackScholes({ type: "put", strike: 120, maturity: 1, spot: 100, rate: 0.05, vol: 0.3 });
  const bermudan = option("put", 120, 1, { exercise: "bermudan", exerciseTimes: [0.25, 0.5] });
  const { parameters } = fitVols(marketAt(100, 0.2), bermudan, { price, exercise: "european" });
  expect(parameters[0].value).toBeCloseTo(0.3, 3);
});

const knockOut = option("call", 100, 1, { barriers: [{ asset: 0, direction: "up", knock: "out", level: 130 }] });
const knockOutAt = (vol, terms = {}) => priceAt(marketAt(100, vol), { ...knockOut, ...terms });

test("a knock-out's vol is found beyond the peak of its price, and a second vol is named", () => {
  const beyond = fitVols(marketAt(100, 0.02), knockOut, { price: knockOutAt(0.4) });
  expect(beyond).toMatchObject({ converged: true, parameters: [{ value: expect.closeTo(0.4, 3) }], warnings: [] });
  const twice = fitVols(marketAt(100, 0.6), knockOut, { price: knockOutAt(0.03) });
  expect(knockOutAt(twice.parameters[0].value)).toBeCloseTo(knockOutAt(0.03), 2);
  expect(twice.warnings).toEqual([expect.stringContaining("between 0.025 and 0.05")]);
});

test("a quote just under that peak is attainable, and one just over it is not", () => {
  const peak = Math.max(...Array.from({ length: 40 }, (_, at) => knockOutAt(0.075 + at / 1000)));
  const [under, over] = [-0.01, 0.01].map((gap) => fitVols(marketAt(100, 0.4), knockOut, { price: peak + gap }));
  expect(under).toMatchObject({ converged: true, quotes: [{ attainable: true, residual: expect.closeTo(0, 3) }] });
  expect(over).toMatchObject({ converged: false, quotes: [{ attainable: false }] });
});

test.each([
  [0.03, 0.16],
  [0.5, 0.05],
])("two knock-outs lead from %f past a local minimum to %f", (start, vol) => {
  const quotes = [100, 110].map((strike) => ({ strike, price: knockOutAt(vol, { strike }) }));
  expect(fitVols(marketAt(100, start), knockOut, ...quotes).parameters[0].value).toBeCloseTo(vol, 3);
});

test("a note's vol is found from a start at which it is surely called", () => {
  const contract = { ...note, initialLevels: [100] };
  const result = fitVols(marketAt(100, 0), contract, { price: priceAt(marketAt(100, 0.4), contract) });
  expect(result).toMatchObject({ converged: true, parameters: [{ value: expect.closeTo(0.4, 2.5) }] });
});

test("one vol of two is found though its own start is flat", () => {
  const contract = option("call", 130, 1, { payoff: "max" });
  const quotes = [
    [110, 70],
    [90, 90],
  ].map((spots) => ({ spots, price: priceAt({ ...two, spots, vols: [0.25, 0.5] }, contract) }));
  const { parameters } = fitVols({ ...two, vols: [0.3, 0] }, contract, ...quotes);
  expect(parameters.map(({ value }) => value)).toEqual([expect.closeTo(0.25, 2.5), expect.closeTo(0.5, 2.5)]);
});

test("a correlation is found from a flat start, and a quote under the floor is named", () => {
  const spec = { market: { ...two, correlation: -0.9 }, contract: option("put", 120, 0.25), solver };
  const price = priceAt({ ...two, correlation: 0.9 }, spec.contract);
  const under = { type: "call", price: 100 * Math.exp(-0.005) + 90 - 120 * Math.exp(-0.01) - 0.3 };
  expect(calibrate(spec, [{ price }, under], { fit: "correlation" })).toMatchObject({
    converged: true,
    parameters: [{ value: expect.closeTo(0.9, 2.5) }],
    quotes: [{ attainable: true }, { attainable: false }],
  });
});

import { blackScholes, referencePrice } from "@fullgrid/references";
import { expect, test } from "vitest";
import { calibrate, ENGINE_NAMES, priceOption, queryPoint, riskReport, solveSurface } from "../../src";
import { distance, note, one, put, refusal, two } from "../specs";

// Forward rates of -1%, 5% and 14%. No flat rate stands in for them once anything happens before maturity.
const rate = { times: [0.3, 0.65, 1], zeroRates: [-0.01, 0.0145 / 0.65, 0.0635] };
const integral = (time) => -0.01 * time + 0.06 * Math.max(time - 0.3, 0) + 0.09 * Math.max(time - 0.65, 0);
const [single, pair] = [one, two].map((market) => ({ ...market, rate }));
const skew = { times: [0], spots: [70, 100, 130], values: [[0.35, 0.25, 0.2]] };
const american = { ...put, exercise: "american" };
const down = { asset: 0, direction: "down", knock: "out", level: 85 };
const call = { ...put, type: "call", strike: 100 };

/** The European put on one asset, seen from a later time. */
const europeanAt = (time, spot) =>
  blackScholes({
    type: "put",
    spot,
    strike: 105,
    maturity: 1 - time,
    vol: 0.25,
    dividend: 0.02,
    rate: (integral(1) - integral(time)) / (1 - time),
  });

test.each(ENGINE_NAMES.filter((name) => name !== "dense-grid"))(
  "%s: a European sees the zero rate, and its theta today's rate",
  (method) => {
    const { price, delta, theta, converged } = priceOption({ market: single, contract: put, solver: { method } });
    expect(converged).toBe(true);
    expect(distance(price, europeanAt(0, 100).price)).toBeLessThan(1e-3);
    expect(distance(delta, europeanAt(0, 100).delta)).toBeLessThan(5e-3);
    expect(distance(theta, (europeanAt(1e-5, 100).price - europeanAt(0, 100).price) / 1e-5)).toBeLessThan(1e-2);
  },
);

test.each(ENGINE_NAMES.filter((name) => name !== "dense-grid"))(
  "%s: a later date is priced on the forward curve",
  (method) => {
    const times = [0.2, 0.5, 0.8];
    const keepTimes = method === "space-time" ? [0.4] : times;
    const surface = solveSurface({ market: single, contract: put, solver: { method, keepTimes } });
    for (const time of times) {
      for (const spot of [81, 100, 119]) {
        const { price, theta } = queryPoint(surface, [spot], { time });
        const exact = europeanAt(time, spot).price;
        expect(Math.abs(price - exact)).toBeLessThan(1e-3 * Math.max(exact, europeanAt(time, 100).price));
        expect(Math.abs(theta - (europeanAt(time + 1e-5, spot).price - exact) / 1e-5)).toBeLessThan(0.1);
      }
    }
  },
);

const PATH_DEPENDENT = [
  ["an American", single, american],
  ["a Bermudan", pair, { ...put, payoff: "min", exercise: "bermudan", exerciseTimes: [0.25, 0.5, 0.75] }],
  ["a barrier with a rebate", single, { ...call, barriers: [down], rebate: 3 }],
  ["a corridor", single, { ...call, barriers: [down, { ...down, direction: "up", level: 160 }] }],
  ["an American knock-in", single, { ...american, barriers: [{ ...down, knock: "in" }] }],
  ["a note that pays late", pair, { ...note, paymentTimes: [0.75, 1.5] }],
];

test.each(["principal-axes", "time-stepping"].flatMap((method) => PATH_DEPENDENT.map((each) => [method, ...each])))(
  "%s: %s follows the curve",
  (method, _name, market, contract) => {
    const { price, converged } = priceOption({ market, contract, solver: { method } });
    const [onCurve, flat] = [market, { ...market, rate: 0.0635 }].map(
      (each) => referencePrice(each, contract, { tolerance: 2e-4 }).price,
    );
    expect(converged).toBe(true);
    expect(distance(price, onCurve)).toBeLessThan(1e-3);
    expect(distance(flat, onCurve)).toBeGreaterThan(5e-3);
  },
);

test("local volatility follows the curve, or is refused", () => {
  const spec = { market: { ...single, vols: [skew] }, contract: put };
  const reference = referencePrice(spec.market, put, { tolerance: 1e-4 });
  expect(distance(priceOption(spec).price, reference.price)).toBeLessThan(1e-3);
  expect(refusal(() => priceOption({ ...spec, solver: { method: "space-time" } })).message).toContain(
    "cannot handle local volatility together with a rate curve. Use common-factors or time-stepping",
  );
});

test("with no vol, a forward that dips through a barrier and comes back has knocked out", () => {
  const market = { ...single, vols: [0] };
  // The forward falls by 3% a year until 0.3, and ends above the spot.
  const { price } = priceOption({ market, contract: { ...call, barriers: [{ ...down, level: 99.5 }], rebate: 2 } });
  expect(price).toBeCloseTo(2 * Math.exp((0.01 * Math.log(0.995)) / -0.03), 12);
  // The discounted strike peaks at 0.3, and the dividends gain less after it than the interest loses.
  expect(priceOption({ market, contract: american }).price).toBeCloseTo(
    105 * Math.exp(0.003) - 100 * Math.exp(-0.006),
    10,
  );
});

test.each([
  ["from the Greeks", put],
  ["from reruns", american],
])("rho is to a parallel shift of the curve, %s", (_name, contract) => {
  const shifted = (by) => ({ ...single, rate: { ...rate, zeroRates: rate.zeroRates.map((zero) => zero + by) } });
  const [up, lower] = [1e-3, -1e-3].map((by) => referencePrice(shifted(by), contract, { tolerance: 1e-5 }).price);
  const { rho, converged } = riskReport({ market: single, contract });
  expect(converged).toBe(true);
  expect(distance(rho, (up - lower) / 2e-3)).toBeLessThan(5e-3);
});

test("quotes with dated maturities are fitted on the curve", () => {
  const quotes = [
    ["2025-05-24", 73],
    ["6M", 184],
    ["1Y", 365],
  ].map(([maturity, days]) => ({ maturity, price: referencePrice(single, { ...put, maturity: days / 365 }).price }));
  const spec = { market: { ...single, date: "2025-03-12", vols: [0.4] }, contract: put };
  const { parameters, rmsResidual } = calibrate(spec, quotes, { fit: "vols" });
  expect(parameters[0].value).toBeCloseTo(0.25, 3);
  expect(rmsResidual).toBeLessThan(5e-3);
});

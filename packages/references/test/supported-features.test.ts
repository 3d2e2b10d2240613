import { describe, expect, test } from "vitest";
import {
  andersenBroadie,
  blackScholes,
  cevPrice,
  closedForm,
  finiteDifferences,
  gaussHermite,
  longstaffSchwartz,
  monteCarlo,
  referenceGreeks,
  referencePrice,
  verifyPoints,
  verifyPrice,
  type Market,
  type Terms,
} from "../src";

const market = { spots: [100], vols: [0.2], rate: 0.03 };
const put = { payoff: "basket", type: "put", strike: 100, maturity: 1 } as const;
const note = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100],
  observationTimes: [1],
  autocallLevel: 1,
  couponLevel: 0.7,
  coupon: 4,
  memory: false,
  knockInLevel: 0.6,
} as const;
const barrier = { asset: 0, direction: "down", knock: "out", level: 80 } as const;
const table = { times: [0], spots: [100], values: [[0.2]] };
const curve = { times: [1], zeroRates: [0.03] };
const QUICK = { tolerance: 1e-2, effort: 0.002, paths: 64 };

type Method = (market: Market, terms: Terms, options: typeof QUICK & { strict?: boolean }) => unknown;
const METHODS: Record<string, Method> = {
  referencePrice,
  closedForm,
  gaussHermite,
  monteCarlo,
  referenceGreeks,
  finiteDifferences,
  longstaffSchwartz,
  andersenBroadie,
  verifyPrice: (market, terms, options) => verifyPrice(market, terms, { price: 6 }, options),
  verifyPoints: (market, terms, options) =>
    verifyPoints(market, terms, [{ spots: [90], price: 6 }], { ...options, priceAtSpots: 6 }),
};

function expectRefusal(run: () => unknown, ...words: string[]) {
  expect(run).toThrow(RangeError);
  for (const word of words) expect(run).toThrow(word);
}

describe.each(Object.entries(METHODS))("%s", (name, method) => {
  test("refuses a feature that no method lists", () => {
    expectRefusal(() => method({ ...market, jumps: [{ intensity: 1 }] } as Market, put, QUICK), name, "jumps");
  });

  test("ignores an unknown key, unless it is strict", () => {
    const labelled = { ...put, id: 7 };
    expect(method(market, labelled, QUICK)).toEqual(method(market, put, QUICK));
    expectRefusal(() => method(market, labelled, { ...QUICK, strict: true }), name, "terms.id");
  });

  test("takes labels and undefined keys even when strict", () => {
    const labelled = { ...market, names: ["A"], date: "2025-03-12", holidays: [], jumps: undefined, id: undefined };
    expect(method(labelled, put, { ...QUICK, strict: true })).toEqual(method(market, put, QUICK));
  });
});

test.each(Object.entries({ blackScholes, cevPrice }))("%s refuses a curve and jumps", (name, formula) => {
  const inputs = { ...put, spot: 100, vol: 0.2, rate: 0.03, elasticity: 0.5 };
  expectRefusal(() => formula({ ...inputs, rate: curve } as never), name, "rate curve");
  expectRefusal(() => formula({ ...inputs, jumps: [] } as never), name, "jumps");
});

const NOTE_FIELDS =
  "underlying autocallPremium callTimes knockInTimes gearing participation cap finalPremium couponsOwed knockedIn creditSpread".split(
    " ",
  );

test.each<[string, object, object]>([
  ["terms.quanto", {}, { ...put, quanto: [null] }],
  ["market.dividends[0].amounts", { dividends: [{ amounts: [1] }] }, put],
  ["market.dividends[0].cash", { dividends: [{ times: [1], forwards: [100], cash: [] }] }, put],
  ["market.vols[0].strikes", { vols: [{ times: [1], strikes: [100], implied: [[0.2]] }] }, put],
  ["market.vols[0].model", { vols: [{ model: "heston" }] }, put],
  ["market.vols[0].implied", { vols: [{ ...table, implied: [0.2] }] }, put],
  ["terms.assets", {}, { ...put, assets: [0, 1], weights: [1, 1] }],
  ["terms.averagingTimes", {}, { ...put, averagingTimes: [1] }],
  ["terms.fixings", {}, { ...put, fixings: {} }],
  ["terms.paymentTimes", {}, { ...put, paymentTimes: [2] }],
  ["terms.assets", {}, { ...note, assets: [0] }],
  ...NOTE_FIELDS.map((key): [string, object, object] => [`terms.${key}`, {}, { ...put, [key]: 1 }]),
])("%s would move the price, so it is always refused", (place, change, terms) => {
  expectRefusal(() => referencePrice({ ...market, ...change }, terms as Terms), "does not support", `(${place})`);
});

test.each<[string, object, object]>([
  ["market.constructor", { constructor: 1 }, put],
  ["market.rate.interpolation", { rate: { ...curve, interpolation: "cubic" } }, put],
  ["market.vols[0].sticky", { vols: [{ ...table, sticky: true }] }, put],
  ["market.quanto[0].fxSpot", { quanto: [{ rate: 0, fxVol: 0.1, correlation: 0, fxSpot: 1 }] }, put],
  ["market.dividends[0].cash[0].paid", { dividends: [{ cash: [{ time: 0.5, amount: 1, paid: 0.6 }] }] }, put],
  ["terms.barriers[0].window", {}, { ...put, barriers: [{ ...barrier, window: 5 }] }],
  ["terms.barriers", {}, { ...note, barriers: [barrier] }],
  ["terms.strike", {}, { payoff: ([spot]: Float64Array[]) => spot, maturity: 1, strike: 3 }],
])("strict finds %s", (place, change, terms) => {
  const run = (strict: boolean) => referencePrice({ ...market, ...change }, terms as Terms, { ...QUICK, strict });
  expect(run(false).price).toBeGreaterThan(0);
  expectRefusal(() => run(true), `unknown field (${place})`);
});

test.each<[string, string, object, Terms]>([
  ["gaussHermite", "local volatility", { vols: [table] }, put],
  ["gaussHermite", "cash dividends", { dividends: [{ cash: [{ time: 0.5, amount: 1 }] }] }, put],
  ["gaussHermite", "continuous barriers", {}, { ...put, barriers: [barrier] }],
  ["gaussHermite", "min or max payoff", {}, { ...put, payoff: "min" }],
  ["monteCarlo", "early exercise", {}, { ...put, exercise: "american" }],
  ["referenceGreeks", "early exercise", {}, { ...put, exercise: "bermudan", exerciseTimes: [0.5] }],
  ["finiteDifferences", "autocallable notes, delayed payments. Use monteCarlo", {}, { ...note, paymentTimes: [2] }],
  ["monteCarlo", "issuer calls. Use referencePrice", {}, { ...note, callTimes: [1] }],
  ["referenceGreeks", "issuer calls", {}, { ...note, callTimes: [1] }],
  ["longstaffSchwartz", "autocallable notes", {}, note],
  ["andersenBroadie", "autocallable notes", {}, note],
])("%s does not support %s", (name, feature, change, terms) => {
  expectRefusal(() => METHODS[name]({ ...market, ...change }, terms, QUICK), `${name} does not support ${feature}`);
});

import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { describeMarket, type Spec, specJsonSchema, validateSpec } from "../../src";
import { note, one, put, refusal, three, two } from "../specs";

const basket = { ...put, strike: 34 };
const barrier = { asset: 0, direction: "down", knock: "in", level: 8 };
const checked = (market: object, contract: object = {}, options = {}) =>
  validateSpec({ market: { ...three, ...market }, contract: { ...basket, ...contract } }, options);
const accepts = new Ajv({ allowUnionTypes: true }).compile(specJsonSchema());

describe("a desk's words", () => {
  test.each([
    [{ payoff: "Worst of" }, { payoff: "min" }],
    [
      { payoff: "BO", type: "C" },
      { payoff: "max", type: "call" },
    ],
    [
      { payoff: "worst-of call", type: null },
      { payoff: "min", type: "call" },
    ],
    [{ payoff: "spread", weights: [1, -1, 0] }, { weights: [1, -1, 0] }],
    [{ exercise: "US style" }, { exercise: "american" }],
    [{ exercise: "EU" }, {}],
    [{ barriers: [{ asset: 0, type: "Down-and-In", level: 8 }] }, { barriers: [barrier] }],
    [{ barriers: [{ asset: 0, knock: "DKI", level: 8, monitoring_times: "continuous" }] }, { barriers: [barrier] }],
    [{ barriers: [{ ...barrier, knock: "KO" }] }, { barriers: [{ ...barrier, knock: "out" }] }],
  ])("%j is %j", (typed, standard) => expect(checked({}, typed)).toEqual(checked({}, standard)));

  test.each([
    [{ payoff: "Phoenix" }, {}],
    [{ payoff: "best-of autocall note" }, { underlying: "max" }],
    [{ observationTimes: { to: 1, every: "Semi-annually" } }, {}],
  ])("in a note, %j is %j", (typed, standard) => {
    const read = (terms: object) => validateSpec({ market: two, contract: { ...note, ...terms } });
    expect(read(typed)).toEqual(read(standard));
  });

  test("a vanilla is a basket of one asset", () => {
    expect(validateSpec({ market: one, contract: { ...put, payoff: "Vanilla" } }).spec.contract).toMatchObject(put);
  });
});

describe("values by name", () => {
  const term = { times: [1], implied: [0.2] };
  const quanto = { rate: 0.01, fxVol: 0.1, correlation: 0.2 };
  const keyed: Spec = {
    market: {
      spots: { ACME: 10, BOLT: 11, CRUX: 12 },
      vols: { crux: term, ACME: "25%", BOLT: 0.15 },
      dividends: { BOLT: 0.01, CRUX: 0, ACME: { yield: 0.02 } },
      quanto: { CRUX: null, BOLT: quanto, ACME: null },
      rate: 0.05,
      correlation: { "CRUX/BOLT": 0.2, ACME: { CRUX: 0.3, BOLT: 0.4 } },
    },
    contract: { ...put, payoff: "worst-of", strike: 10, weights: { CRUX: 0.8, BOLT: 0.9, ACME: 1 } },
    solver: { region: { BOLT: [0.7, 1.1], ACME: [0.9, 1.2], CRUX: [1, 1] } },
  };
  const lists = { ...three, vols: [0.25, 0.15, term], dividends: [0.02, 0.01, 0], quanto: [null, quanto, null] };

  test("are the lists that they stand for, to the validator and to an editor", () => {
    const contract = { ...keyed.contract, weights: [1, 0.9, 0.8] };
    const region = [
      [0.9, 1.2],
      [0.7, 1.1],
      [1, 1],
    ];
    expect(validateSpec(keyed)).toEqual(validateSpec({ market: lists, contract, solver: { region } }));
    expect(describeMarket({ market: keyed.market })).toEqual(describeMarket({ market: lists }));
    expect(accepts(keyed)).toBe(true);
  });

  test("follow market.names and contract.assets", () => {
    const market = { ...keyed.market, names: ["CRUX", "BOLT", "ACME"], dividends: { CRUX: 0.03, ACME: 0 } };
    const contract = { ...note, assets: ["ACME", "CRUX"], initialLevels: { CRUX: 13, ACME: 9 } };
    expect(validateSpec({ market, contract }).spec).toMatchObject({
      market: {
        spots: [10, 12],
        dividends: [0, 0.03],
        correlation: [
          [1, 0.3],
          [0.3, 1],
        ],
      },
      contract: { initialLevels: [9, 13] },
    });
  });

  test("an asset may be called as a field is", () => {
    const dividendsOf = (dividends: object) =>
      checked({ names: ["CASH", "YIELD", "C"], dividends }).spec.market.dividends;
    expect(dividendsOf({ YIELD: 0.01, CASH: 0, C: 0 })).toEqual([0, 0.01, 0]);
    expect(dividendsOf({ yield: 0.01 })).toEqual([0.01, 0.01, 0.01]);
  });
});

describe("a triangle of correlations", () => {
  test.each([
    "[[1], [0.4, 1], [0.3, 0.2, 1]]",
    "[[1, 0.4, 0.3], [1, 0.2], [1]]",
    "[[0.4], [0.3, 0.2]]",
    "[[], [0.4], [0.3, 0.2]]",
    "[[0.4, 0.3], [0.2]]",
    '[[1, null, ""], [0.4, 1, "-"], [0.3, 0.2, null]]',
    "[[1, 0, 0], [0.4, 1, 0], [0.3, 0.2, 1]]",
    "[[0, 0.4, 0.3], [0, 0, 0.2], [0, 0, 0]]",
  ])("%s is mirrored, and never averaged", (text) => {
    const market = { correlation: JSON.parse(text) };
    expect(checked(market, {}, { repairCorrelation: true })).toEqual(checked({}));
    expect(checked(market, { assets: ["CRUX", "ACME"] })).toEqual(checked({}, { assets: ["CRUX", "ACME"] }));
  });
});

describe("a barrier's asset among numeric tickers", () => {
  const read = (asset: unknown) => checked({ names: ["0001", "0005", "7203"] }, { barriers: [{ ...barrier, asset }] });

  test.each([
    ["0001", 0],
    ["0005", 1],
    [7203, 2],
    [0, 0],
    ["2", 2],
  ])("%j is asset %i", (asset, index) => {
    expect(read(asset)).toMatchObject({ spec: { contract: { barriers: [{ asset: index }] } }, warnings: [] });
  });

  test("an index that may be a ticker without its zeros gets a warning", () => {
    expect(read(1).warnings).toEqual([expect.stringMatching(/index.*"0005".*"0001"/)]);
  });
});

test.each([
  [{}, { payoff: "rainbow" }, "worst-of or best-of"],
  [{}, { payoff: "spread" }, "contract.weights is missing"],
  [{}, { payoff: "vanilla" }, 'Did you mean "basket"'],
  [{}, { payoff: "worst-of call" }, 'contract.type is "put"'],
  [{}, { barriers: [{ ...barrier, type: "up-and-in" }] }, "the direction is down"],
  [{}, { barriers: [{ ...barrier, asset: "0001" }] }, '"0001", which is no asset'],
  [{}, { strike: "4,500" }, "thousands separators"],
  [{}, { maturity: "0,5" }, "decimal comma"],
  [{}, { weights: { ACME: 1, BOLT: 1 } }, "contract.weights has no entry for CRUX"],
  [{}, { assets: ["ACME"], weights: { ACME: 1, BOLT: 1 } }, "contract.weights.BOLT is no asset"],
  [{ vols: { ACME: 0.2, BOLT: 0.2, CRUZ: 0.2 } }, {}, 'market.vols.CRUZ is no asset. Did you mean "CRUX"'],
  [{ vols: { CRUX: 20, BOLT: 0.2, ACME: 0.2 } }, {}, "market.vols.CRUX is 20"],
  [{ names: null, vols: { ACME: 0.2 } }, {}, "market.vols.ACME is not a known key"],
  [{ names: null, spots: { 7203: 1, 5: 2, 9: 3 } }, {}, "keep no order"],
  [{ correlation: { "ACME-BOLT": 0.4, "BOLT CRUX": 0.2 } }, {}, "no entry for ACME with CRUX"],
  [{ correlation: [[1], [0.4, 1]] }, {}, "has 2 entries"],
  [
    {
      correlation: [
        [1, 0, 0.3],
        [0.4, 1, 0.2],
        [0.3, 0.2, 1],
      ],
    },
    { assets: ["ACME", "BOLT"] },
    "not symmetric",
  ],
])("%j with %j is refused: %s", (market, contract, words) => {
  expect(refusal(() => checked(market, contract)).message).toContain(words);
});

describe("slips of unit", () => {
  test.each([
    [{}, { barriers: [{ ...barrier, level: 0.7 }] }, /barriers\[0\].level is 0.7.*write 7\./],
    [{ spots: [40, 11, 12] }, { barriers: [{ ...barrier, level: 70 }] }, /level is 70.*write 28\./],
    [{}, { strike: 1 }, /strike is 1,.*write 33\./],
    [{}, { strike: 3400 }, /strike is 3400.*same units/],
    [{}, { strike: 11 }, /strike is 11, near the mean/],
    [{}, { strike: 11, weights: [50, 30, 20] }, /weights add up to 100/],
    [{}, { barriers: [barrier], rebate: 0.02 }, /rebate is 0.02.*write 0.66/],
    [{ dividends: [0, 0, { cash: [{ time: 90, amount: 0.2 }] }] }, {}, /cash\[0\].time is 90/],
    [{}, { maturity: 18 }, /maturity is 18.*18M/],
    [{ rate: { times: [30, 90], zeroRates: [0.01, 0.01] } }, {}, /market.rate.times is 90/],
    [
      { vols: { times: [3, 6, 12], implied: [0.2, 0.2, 0.2] }, names: ["A"], spots: 33, correlation: 0 },
      {},
      /vols.times is 12/,
    ],
    [{ dividends: [0, 0, { cash: [{ time: 0.5, amount: 25 }] }] }, {}, /dividends\[2\].cash has 25/],
  ])("%j with %j gets a warning", (market, contract, words) => {
    expect(checked(market, contract).warnings).toEqual([expect.stringMatching(words)]);
  });

  test.each([
    [{ coupon: 0.04 }, /coupon is 0.04.*write 4\./],
    [{ notional: 1e6 }, /coupon is 4,.*write 40000/],
    [{ autocallPremium: [0.05, 0.1] }, /autocallPremium is 0.1/],
    [{ autocallPremium: 105 }, /on top of the notional/],
    [{ initialLevels: [1, 1] }, /initialLevels\[0\] is 1,/],
    [{ paymentTimes: [6, 12] }, /paymentTimes ends 11 years/],
    [{ knockInLevel: 7 }, /knockInLevel is 7.*700%/],
    [{ couponLevel: "0.7%" }, /couponLevel is 0.007/],
    [{ observationTimes: [3, 6, 9, 12] }, /observationTimes is 12/],
  ])("a note with %j gets a warning", (terms, words) => {
    expect(validateSpec({ market: two, contract: { ...note, ...terms } }).warnings).toEqual([
      expect.stringMatching(words),
    ]);
  });

  test.each([
    [{}, { strike: 0 }],
    [{}, { strike: 1, weights: [1, -1, 0] }],
    [{}, { strike: 1, weights: [0.04, 0.03, 0.025] }],
    [{}, { strike: 1100, weights: [50, 30, 20] }],
    [{}, { maturity: "30Y", barriers: [{ ...barrier, level: 10.5 }] }],
    [{ rate: { times: [1, 2, 5, 10, 30], zeroRates: ["400bp", 0.04, 0.04, 0.04, 0.04] } }, {}],
  ])("%j with %j gets none", (market, contract) => expect(checked(market, contract).warnings).toEqual([]));
});

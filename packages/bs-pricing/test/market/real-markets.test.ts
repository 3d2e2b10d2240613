import { blackScholes } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { priceOption, validateSpec } from "../../src";
import { distance, one, put, refusal, two } from "../specs";

const checked = (market, contract: object = put) => validateSpec({ market: { ...one, ...market }, contract });
const complaint = (market, contract?: object) => refusal(() => checked(market, contract)).message;
const price = (market, contract: object = put) =>
  priceOption({ market: { ...one, ...market }, contract, solver: { tolerance: 1e-6 } }).price;

/** Black's formula for the put, on a forward and a total variance. */
const black = (forward: number, variance: number, rate = one.rate) =>
  Math.exp(-rate) * blackScholes({ ...put, spot: forward, vol: Math.sqrt(variance), rate: 0 }).price;

describe("dividends", () => {
  test("cash amounts are sorted, merged by date, and dropped once they have passed", () => {
    const cash = ["2027-06-01", "2026-01-05", "2027-01-04", "2027-06-01"].map((time, at) => ({ time, amount: at + 1 }));
    const { spec, warnings } = checked({ date: "2027-01-04", dividends: [{ cash }] });
    expect(spec.market.dividends).toEqual([{ yield: 0, cash: [{ time: 148 / 365, amount: 5 }] }]);
    expect(warnings).toEqual([expect.stringContaining("cash[2] goes ex today")]);
  });

  test("a yield curve and forwards give the forward that they say", () => {
    const rate = { times: [0.5, 2], zeroRates: [0.04, 0.04] };
    const curve = { times: [0.5, 1.5], zeroRates: [0.06, 0.02] };
    expect(price({ rate, dividends: [{ yield: curve }] })).toBeCloseTo(black(100 * Math.exp(0.04 - 0.03), 0.0625), 4);
    expect(price({ rate, dividends: [{ times: [0.02, 1], forwards: [96, 97] }] })).toBeCloseTo(black(97, 0.0625), 4);
    // The last implied yield goes on.
    expect(price({ dividends: [{ times: [0.25, 0.5], forwards: [99, 99] }] })).toBeCloseTo(black(99, 0.0625), 4);
  });

  test.each(["spot", "escrowed"])("one after maturity changes nothing under the %s model", (dividendModel) => {
    const dividends = [{ yield: 0.02, cash: [{ time: 1.001, amount: 500 }] }];
    expect(price({ dividends, dividendModel })).toBe(price({}));
  });

  test.each([
    [{ dividends: [{ yield: 0.01, times: [1], forwards: [99] }] }, "market.dividends[0].yield stands beside forwards"],
    [{ dividends: [{ times: [1] }] }, "market.dividends[0].forwards is missing"],
    [{ dividends: [{ times: [1, 2], forwards: [99] }] }, "has 1 forward for 2 times"],
    [{ dividends: [{ cash: [{ time: 1, amount: -1 }] }] }, "market.dividends[0].cash[0].amount is -1"],
    [{ dividends: [{ cash: [{ time: 1, amount: "2%" }] }] }, "cannot be a percentage"],
    [{ dividends: [{ cash: [{ time: 0.5, amount: 120 }] }], dividendModel: "escrowed" }, "cannot set aside"],
    [{ dividendModel: "escrow" }, 'Did you mean "escrowed"?'],
  ])("%j is refused", (market, words) => expect(complaint(market)).toContain(words));

  test("forwards in other units than the spot get a warning", () => {
    expect(checked({ dividends: [{ times: [1], forwards: [1.02] }] }).warnings[0]).toContain("Check its units");
  });

  test("a method without cash dividends refuses them by name", () => {
    const market = { ...one, dividends: [{ cash: [{ time: 0.5, amount: 1 }] }] };
    for (const method of ["principal-axes", "time-stepping", "space-time"] as const) {
      const { message } = refusal(() => priceOption({ market, contract: put, solver: { method } }));
      expect(message).toContain("cannot handle cash dividends. Use common-factors");
    }
  });
});

describe("a term structure", () => {
  test("has a total variance that is linear between its pillars, and goes on as it ended", () => {
    const forward = 100 * Math.exp(0.02);
    expect(price({ vols: [{ times: [0.5, 1.5], implied: [0.3, 0.2] }] })).toBeCloseTo(black(forward, 0.0525), 4);
    expect(price({ vols: [{ times: [0.25, 0.5], implied: [0.2, 0.3] }] })).toBeCloseTo(black(forward, 0.115), 4);
  });

  test("whose total variance falls is refused, with both pillars", () => {
    const vols = [{ times: ["2027-04-04", "2027-07-04", "2028-01-04"], implied: [0.3, 0.4, 0.25] }];
    expect(complaint({ date: "2027-01-04", vols })).toMatch(
      /^market\.vols\[0\]\.implied\[2\] is 0\.25, so total variance falls from 0\.079\d+ at 2027-07-04 to 0\.0625 at 2028-01-04/,
    );
  });

  test("loses the expiries that have passed, with a warning", () => {
    const vols = [{ times: ["2026-12-18", "2028-01-04"], implied: [0.5, 0.25] }];
    const { spec, warnings } = checked({ date: "2027-01-04", vols });
    expect(spec.market.vols).toEqual([{ times: [1], implied: [0.25] }]);
    expect(warnings).toEqual([expect.stringContaining("up to 2026-12-18")]);
  });
});

test.each([
  [{ times: [1], implied: [[0.2, 0.2]] }, "market.vols[0].strikes is missing"],
  [{ times: [1], strikes: [90, 100], implied: [[0.2]] }, "has 1 vol for 2 strikes"],
  [{ times: [1], strikes: [100, 90], implied: [[0.2, 0.2]] }, "ascending"],
  [{ times: [1], strikes: [90], implied: [[null]] }, "has no quote"],
  [{ times: [1], strikes: [90], implied: [[23]] }, "Did you mean 23 percent?"],
  [{ times: [1], strikes: [0.9, 1, 1.1], implied: [[0.2, 0.2, 0.2]] }, "not as a percentage of it"],
])("the smile %j is refused", (vol, words) => expect(complaint({ vols: [vol] })).toContain(words));

describe("a quanto", () => {
  const quanto = [{ rate: 0.01, fxVol: 0.12, correlation: -0.5 }];

  test("drifts at its own rate, less its yield and its covariance with the exchange rate", () => {
    expect(price({ quanto })).toBeCloseTo(black(100 * Math.exp(0.01 - 0.02 + 0.06 * 0.25), 0.0625), 4);
  });

  test("under a term structure takes the mean of its instantaneous vol", () => {
    const vols = [{ times: [0.5, 1], implied: [0.1, Math.sqrt(0.085)] }];
    expect(price({ quanto, vols })).toBeCloseTo(black(100 * Math.exp(-0.01 + 0.06 * 0.25), 0.085), 4);
  });

  test("reads its forwards in its own currency", () => {
    const dividends = [{ times: [1], forwards: [97] }];
    expect(price({ quanto, dividends })).toBeCloseTo(black(97 * Math.exp(0.06 * 0.25), 0.0625), 4);
  });
});

test("a validated market is a market, and validates to itself", () => {
  const { spec } = validateSpec({
    market: {
      ...two,
      vols: [
        { times: ["6M", 1], implied: ["25%", 0.24] },
        { times: [1], strikes: [80, 100], implied: [[0.36, 0.33]] },
      ],
      dividends: [
        { times: [1], forwards: [101] },
        { yield: { times: [1], zeroRates: [0.01] }, cash: [{ time: "3M", amount: 1 }] },
      ],
      quanto: [null, { rate: { times: [1], discountFactors: [0.98] }, fxVol: "10%", correlation: 0.2 }],
    },
    contract: put,
  });
  expect(validateSpec(JSON.parse(JSON.stringify(spec)))).toEqual({ spec, warnings: [] });
});

describe("contract.assets", () => {
  const size = 5000;
  const each = (entry: (asset: number) => unknown) => Array.from({ length: size }, (_, asset) => entry(asset));
  const unreadable = new Proxy({}, { get: () => expect.unreachable(), ownKeys: () => expect.unreachable() });
  const universe = (own: Record<number, unknown> = {}) => ({
    names: each((asset) => `T${asset}`),
    spots: each((asset) => (asset === 4000 ? 100 : 90)),
    vols: each((asset) => ({ 4000: 0.25, 7: 0.35, ...own })[asset] ?? unreadable),
    dividends: each((asset) => (asset === 4000 ? 0.02 : 0)),
    rate: 0.04,
    correlation: each((row) => (row === 7 || row === 4000 ? each((column) => (row === column ? 1 : 0.3)) : unreadable)),
  });
  const contract = { ...put, strike: 20, weights: [1, -1] };
  const picking = (assets: unknown[], market = universe()) => ({ market, contract: { ...contract, assets } });

  test("picks assets in its own order, and reads no other", () => {
    const { spec } = validateSpec(picking(["t4000", "T7"]));
    expect(spec).toEqual(validateSpec({ market: { ...two, names: ["T4000", "T7"] }, contract }).spec);
    expect(distance(priceOption(picking(["T4000", "T7"])).delta, priceOption({ market: two, contract }).delta)).toBe(0);
  });

  test("names a fault by its place in the whole market", () => {
    const error = refusal(() =>
      validateSpec(picking(["T7", "T4000"], universe({ 4000: { times: [1], implied: [25] } }))),
    );
    expect(error.field).toBe("market.vols[4000].implied[0]");
    expect(error.message).toMatch(/^market\.vols\[4000\]\.implied\[0\] is 25/);
    expect(validateSpec(picking(["T7", "T4000"], universe({ 4000: 2 }))).warnings[0]).toMatch(/^market\.vols\[4000\]/);
  });

  test.each([
    [
      ["T7", "T40000"],
      'contract.assets[1] is "T40000", which is not among the market\'s 5000 assets. Did you mean "T4000"?',
    ],
    [["T7", "t7"], "Name each asset once"],
    [["T7"], "contract.weights has 2 entries, but contract.assets has 1"],
    [[], "contract.assets is empty"],
  ])("%j is refused", (assets, words) => {
    expect(refusal(() => validateSpec(picking(assets))).message).toContain(words);
  });

  test("is asked for where the market is too large for one contract", () => {
    expect(refusal(() => validateSpec({ market: universe(), contract })).message).toContain("contract.assets");
  });

  test("takes the default names, and numeric tickers", () => {
    const picked = (names, assets) =>
      validateSpec({ market: { ...two, names }, contract: { ...put, assets } }).spec.market;
    expect(picked(undefined, ["S2"])).toMatchObject({ names: ["S2"], spots: [90], correlation: [[1]] });
    expect(picked([7203, 9984], [9984])).toMatchObject({ names: ["9984"], spots: [90] });
  });
});

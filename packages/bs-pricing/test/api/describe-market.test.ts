import { describe, expect, test } from "vitest";
import { describeMarket, priceOption, type Progress, type SmilesSummary } from "../../src";
import { one, put, refusal, three } from "../specs";

const near = (value: number, digits = 10) => expect.closeTo(value, digits);

function smilesOf(implied: (number | null)[][]): SmilesSummary {
  const smiles = { times: [0.5, 1], strikes: [80, 90, 100, 110, 120], implied };
  const { vols } = describeMarket({ market: { ...one, vols: [smiles] } }).assets[0];
  if (vols.kind !== "smiles") throw new Error(`The vols are ${vols.kind}.`);
  return vols;
}

test("the curve is given at its pillars and the maturity, with dates", () => {
  const rate = { times: ["2027-03-09", "2029-03-08"], discountFactors: [0.96, 0.96 * 0.95 ** 2] };
  const market = { ...one, date: "2026-03-09", rate };
  const { curve, maturity } = describeMarket({ market, contract: { ...put, maturity: "2028-03-08" } });
  expect(maturity).toEqual({ time: 2, date: "2028-03-08" });
  expect(curve.map(({ date }) => date)).toEqual(["2027-03-09", "2028-03-08", "2029-03-08"]);
  expect(curve[1]).toMatchObject({
    discountFactor: near(0.96 * 0.95),
    zeroRate: near(-Math.log(0.96 * 0.95) / 2),
    forwardRate: near(-Math.log(0.95)),
  });
});

describe("forwards", () => {
  const forwardsOf = (changes: object) => describeMarket({ market: { ...one, ...changes } }).assets[0];

  test("drop by each cash dividend, carried forward", () => {
    const cash = [0.25, 1].map((time) => ({ time, amount: 3 }));
    const asset = forwardsOf({ dividends: [{ yield: 0.01, cash }], dividendModel: "escrowed" });
    const first = 100 * Math.exp(0.03 * 0.25) - 3;
    expect(asset.forwards).toEqual([
      { time: 0.25, forward: near(first) },
      { time: 1, forward: near(first * Math.exp(0.03 * 0.75) - 3) },
    ]);
    expect(asset).toMatchObject({ cash, dividendModel: "escrowed", yield: 0.01, yieldIsImplied: false });
  });

  test("that are quoted come back, with the yield that they imply", () => {
    const asset = forwardsOf({ dividends: [{ times: [0.5, 1], forwards: [101, 99] }] });
    expect(asset.forwards.map(({ forward }) => forward)).toEqual([near(101), near(99)]);
    expect(asset).toMatchObject({ yieldIsImplied: true, yield: [{}, { zeroRate: near(0.04 - Math.log(0.99)) }] });
  });

  test("of a quanto are in both measures, and agree with put-call parity in the payment currency", () => {
    const quanto = [{ rate: 0.07, fxVol: 0.1, correlation: -0.5 }];
    const [{ forward, quantoForward }] = forwardsOf({ quanto }).forwards;
    expect(forward).toBeCloseTo(100 * Math.exp(0.05), 10);
    expect(quantoForward).toBeCloseTo(100 * Math.exp(0.05 + 0.5 * 0.1 * 0.25), 10);
    const [called, sold] = (["call", "put"] as const).map(
      (type) => priceOption({ market: { ...one, quanto }, contract: { ...put, type } }).price,
    );
    expect(quantoForward).toBeCloseTo(105 + (called - sold) * Math.exp(0.04), 1);
  });

  test("of a quanto under a local vol are in its own measure alone", () => {
    const vols = [{ times: [0], spots: [80, 120], values: [[0.3, 0.2]] }];
    const asset = forwardsOf({ vols, quanto: [{ rate: 0.07, fxVol: 0.1, correlation: -0.5 }] });
    expect(asset.forwards).toEqual([{ time: 1, forward: near(100 * Math.exp(0.05)) }]);
    expect(asset.vols).toMatchObject({ kind: "table", lowest: 0.2, highest: 0.3 });
  });
});

describe("vols", () => {
  test("a term structure has its forward vols", () => {
    const { vols } = describeMarket({ market: { ...one, vols: { times: [1, 2], implied: [0.2, 0.25] } } }).assets[0];
    expect(vols).toMatchObject({ expiries: [{ forwardVol: near(0.2) }, { forwardVol: near(Math.sqrt(0.085)) }] });
  });

  test("clean smiles are fitted, and blanks are no quotes", () => {
    const { expiries, arbitrage, worstMiss } = smilesOf([
      [null, 0.27, 0.25, 0.235, null],
      [0.285, 0.265, 0.25, 0.238, 0.23],
    ]);
    expect(expiries.map(({ quotes }) => quotes.map(({ strike }) => strike).join())).toEqual([
      "90,100,110",
      "80,90,100,110,120",
    ]);
    expect(arbitrage).toEqual([]);
    expect(worstMiss).toBeLessThan(1e-3);
  });

  test("a quote that is too far out to be fitted is still listed", () => {
    const { expiries } = smilesOf([
      [0.02, null, 0.02, null, null],
      [null, null, 0.02, null, null],
    ]);
    expect(expiries[0].quotes.map(({ fitted }) => fitted)).toEqual([null, near(0.02, 3)]);
  });

  test("a quote that allows arbitrage is named, and is the worst miss", () => {
    const { expiries, arbitrage, worstMiss } = smilesOf([Array(5).fill(0.25), [0.25, 0.25, 0.29, 0.25, 0.25]]);
    expect(arbitrage).toContainEqual(expect.objectContaining({ time: 1, strike: 100, quoted: 0.29 }));
    const misses = expiries[1].quotes.map(({ quoted, fitted }) => Math.abs((fitted ?? NaN) - quoted));
    expect(expiries[1].rmsMiss).toBeCloseTo(Math.hypot(...misses) / Math.sqrt(5), 12);
    expect(worstMiss).toBe(misses[2]);
  });
});

describe("the choice of assets", () => {
  const namesOf = (...given: Parameters<typeof describeMarket>) =>
    describeMarket(...given).assets.map(({ name }) => name);

  test("is the option's, or the contract's, or all", () => {
    const contract = { ...put, assets: ["CRUX", "ACME"] };
    expect(namesOf({ market: three })).toEqual(three.names);
    expect(namesOf({ market: three, contract }, { assets: ["bolt"] })).toEqual(["BOLT"]);
    expect(describeMarket({ market: three, contract })).toMatchObject({
      marketSize: 3,
      assets: [{ spot: 12 }, { spot: 10 }],
      correlation: { mean: 0.3, checked: true },
    });
  });

  test("keeps faults at their places in the whole market", () => {
    const market = { ...three, vols: [0.2, 2, -1] };
    expect(describeMarket({ market }, { assets: ["BOLT"] }).warnings).toEqual([
      expect.stringMatching(/^market.vols\[1]/),
    ]);
    expect(refusal(() => describeMarket({ market })).field).toBe("market.vols[2]");
    expect(refusal(() => describeMarket({ market }, { assets: ["BOLD"] })).message).toMatch(/^assets\[0].*"BOLT"/);
  });
});

test("a contract at fault is left out, with a warning", () => {
  const { maturity, warnings } = describeMarket({ market: one, contract: { ...put, strike: "high" } });
  expect(maturity).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/left out: contract.strike/)]);
});

test("an invalid correlation is refused, or repaired", () => {
  const market = { ...three, correlation: "-80%" };
  expect(refusal(() => describeMarket({ market })).message).toContain("not positive semidefinite");
  const { correlation, warnings } = describeMarket({ market }, { repairCorrelation: true });
  expect(correlation?.mean).toBeCloseTo(-0.5, 6);
  expect(warnings).toHaveLength(1);
});

describe("a whole universe", () => {
  const spots = Array.from({ length: 1_200 }, (_, asset) => 10 + asset);
  const matrix = (): unknown[][] => spots.map((_, i) => spots.map((_, j) => 0.9 ** Math.abs(i - j)));
  const market = { spots, vols: 0.2, rate: 0.5 };

  test("is read in steps, and its correlations are summed up without a full check", () => {
    const steps: Progress[] = [];
    const summary = describeMarket(
      { market: { ...market, correlation: matrix() } },
      { onProgress: (step) => steps.push(step) },
    );
    expect(summary.assets.map(({ spot }) => spot)).toEqual(spots);
    expect(summary.correlation).toMatchObject({ checked: false, highest: { assets: ["S1", "S2"], value: 0.9 } });
    expect(summary.correlation).not.toHaveProperty("matrix");
    expect(summary.warnings).toEqual([expect.stringContaining("too large"), expect.stringContaining("market.rate")]);
    expect(steps.at(-1)?.fraction).toBeGreaterThan(0.99);
  });

  test.each([
    [700, 3, 0.5, "[3][700]"],
    [700, 700, 0.5, "market.correlation[700][700] is 0.5"],
    [700, 3, "high", 'market.correlation[700][3] is "high"'],
  ])("has its entry [%i][%i] refused if that is %s", (i, j, value, message) => {
    const correlation = matrix();
    correlation[i][j] = value;
    expect(refusal(() => describeMarket({ market: { ...market, correlation } })).message).toContain(message);
  });
});

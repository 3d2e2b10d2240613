import { expect, test } from "vitest";
import { priceOption } from "../../../src";
import { forwardOf } from "../../../src/market/underlying";
import { fittedSmiles, smileWarnings } from "../../../src/market/volatility/smile/fitted";
import { volAt } from "../../../src/market/volatility/table";
import { largest, POINT, repriced, turnsOf, worstMiss } from "./measures";
import {
  asset,
  CLEAN,
  DAY,
  equity,
  impliedVol,
  MONTHS,
  noisy,
  range,
  ssvi,
  STRIKES,
  surfaceOf,
  within,
} from "./surfaces";
import { sx5e, SX5E_SPOT } from "./sx5e";

test.each(Object.keys(CLEAN))("a backward solve of the table returns the quotes: %s", (name) => {
  const { quotes, underlying } = CLEAN[name]();
  const smiles = fittedSmiles(quotes, underlying);
  expect(smileWarnings("vols", smiles, underlying, String)).toEqual([]);
  const last = quotes.times.length - 1;
  const near = (k: number): number[] =>
    quotes.strikes.flatMap((strike, j) => {
      const deviation = (quotes.implied[k][j] ?? 0) * Math.sqrt(quotes.times[k]);
      return Math.abs(Math.log(strike / forwardOf(underlying, quotes.times[k]))) < 2.5 * deviation ? [j] : [];
    });
  for (const [k, j] of [
    [0, near(0)[0]],
    [last, near(last).slice(-1)[0]],
  ]) {
    const vol = repriced(smiles, underlying, k, j);
    expect(Math.abs(vol - (smiles.fit.implied[k][j] ?? NaN))).toBeLessThan(0.02 * POINT);
    expect(Math.abs(vol - (quotes.implied[k][j] ?? NaN))).toBeLessThan(0.1 * POINT);
  }
});

test("the engines return the Euro Stoxx quotes", () => {
  for (const [k, j] of [
    [0, 14],
    [4, 18],
    [9, 16],
  ]) {
    const [maturity, strike] = [sx5e.times[k], sx5e.strikes[j]];
    const { price } = priceOption({
      market: { spots: [SX5E_SPOT], rate: 0, vols: [sx5e] },
      contract: { payoff: "basket", type: strike < SX5E_SPOT ? "put" : "call", strike, maturity },
      solver: { tolerance: 3e-4 },
    });
    const vol = impliedVol(strike / SX5E_SPOT, maturity, price / SX5E_SPOT);
    expect(Math.abs(vol - (sx5e.implied[k][j] ?? NaN))).toBeLessThan(0.1 * POINT);
  }
});

test("the engines return quotes under a rate and a large dividend", () => {
  const { quotes, underlying } = CLEAN["a large dividend"]();
  const [maturity, strike, rate] = [quotes.times[3], quotes.strikes[6], underlying.carry.values[0]];
  const { price } = priceOption({
    market: { spots: [underlying.spot], rate, dividends: [{ cash: underlying.cash }], vols: [quotes] },
    contract: { payoff: "basket", type: "put", strike, maturity },
    solver: { tolerance: 3e-4 },
  });
  const forward = forwardOf(underlying, maturity);
  const vol = impliedVol(strike / forward, maturity, (price * Math.exp(rate * maturity)) / forward);
  expect(Math.abs(vol - (quotes.implied[3][6] ?? NaN))).toBeLessThan(0.1 * POINT);
});

test("a term structure of flat smiles gives its forward vols, and the last goes on", () => {
  const { quotes, underlying } = surfaceOf((_, time) => (time < 1 ? 0.3 : 0.25), [0.5, 1], STRIKES, asset(100, 0.05));
  const { localVol } = fittedSmiles(quotes, underlying).fit;
  const forwardVol = Math.sqrt(2 * 0.25 ** 2 - 0.3 ** 2);
  for (const spot of [1, 70, 100, 130, 1e4]) {
    const errors = [0, 0.5, 0.501, 1, 9].map((time) => volAt(localVol, time, spot) - (time > 0.5 ? forwardVol : 0.3));
    expect(largest(errors)).toBeLessThan(0.02 * POINT);
  }
});

test("a smile with one trough gives rows with one trough", () => {
  const { quotes, underlying } = surfaceOf(equity, MONTHS, STRIKES);
  const { values } = fittedSmiles(quotes, underlying).fit.localVol;
  expect(largest(values.map(turnsOf))).toBe(1);
  expect(worstMiss(fittedSmiles(quotes, underlying))).toBeLessThan(0.03 * POINT);
});

test.each<[string, (k: number) => boolean]>([
  ["narrow", (k) => Math.abs(k) < 0.06],
  ["hollow", (k) => Math.abs(k) > 0.2],
])("a %s row a day before a full one puts no spike between them", (_, isQuoted) => {
  const times = [0.25, 0.25 + DAY];
  const [ragged, full] = [isQuoted, () => true].map((keeps) => {
    const smile = (k: number, time: number): number | null => (time > 0.25 || keeps(k) ? equity(k, time) : null);
    return fittedSmiles(surfaceOf(smile, times, STRIKES).quotes, asset(100));
  });
  const ratios = STRIKES.map((spot) => volAt(ragged.fit.localVol, 1, spot) / volAt(full.fit.localVol, 1, spot));
  expect(worstMiss(ragged)).toBeLessThan(0.1 * POINT);
  expect(largest(ratios.map(Math.log))).toBeLessThan(Math.log(1.5));
});

test("noise in a large surface is averaged out, and not fitted", () => {
  const [times, strikes] = [range(2, 31, 30).map((k) => (k * k) / 300), range(40, 160, 241)];
  const [exact, quoted] = [equity, noisy(0.3 * POINT, 1, equity)].map(
    (smile) => surfaceOf(within(3, smile), times, strikes).quotes,
  );
  const { fit } = fittedSmiles(quoted, asset(100));
  const errors = fit.implied.flatMap((row, k) =>
    row.flatMap((vol, j) => (vol === null ? [] : [vol - (exact.implied[k][j] ?? vol)])),
  );
  expect(fit.converged).toBe(true);
  // The noise has a standard deviation of 0.17 points.
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.06 * POINT);
  expect(largest(fit.localVol.values.map(turnsOf))).toBeLessThanOrEqual(3);
});

test("where dividends may take the whole spot, the vols are those of the true forward", () => {
  const underlying = asset(
    100,
    0.02,
    range(0.5, 9.5, 10).map((time) => ({ time, amount: 4 })),
  );
  const smiles = fittedSmiles(surfaceOf(ssvi(0.16, -0.3, 0.5), [10], range(30, 150, 7), underlying).quotes, underlying);
  for (const j of [0, 2, 5]) {
    expect(Math.abs(repriced(smiles, underlying, 0, j) - (smiles.implied[0][j] ?? NaN))).toBeLessThan(0.1 * POINT);
  }
});

test("worthless options are left out", () => {
  const quotes = { times: [DAY], strikes: [50, 100, 190], implied: [[0.3, 0.2, 0.25]] };
  expect(fittedSmiles(quotes, asset(100)).fit.implied).toEqual([[null, expect.closeTo(0.2, 5), null]]);
  const { fit } = fittedSmiles({ ...quotes, implied: [[0.3, null, 0.25]] }, asset(100));
  expect(fit.localVol.values).toEqual([[0.3]]);
});

test("quotes that need a local vol above 4 are reported as missed", () => {
  const smiles = fittedSmiles({ times: [1, 1 + DAY], strikes: [100], implied: [[0.2], [0.4]] }, asset(100));
  expect(largest(smiles.fit.localVol.values.flat())).toBe(4);
  expect(smileWarnings("vols", smiles, asset(100), (time) => time.toFixed(3))).toEqual([
    expect.stringMatching(
      /^vols has 1 quote that the fit misses by more than 0.1 vol points: strike 100 at 1.003 \(by 11\)/,
    ),
  ]);
});

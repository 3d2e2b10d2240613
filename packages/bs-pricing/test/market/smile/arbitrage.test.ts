import { expect, test } from "vitest";
import { arbitrageIn } from "../../../src/market/volatility/smile/arbitrage";
import { fittedSmiles, smileWarnings } from "../../../src/market/volatility/smile/fitted";
import { volAt } from "../../../src/market/volatility/table";
import { largest, POINT, worstMiss } from "./measures";
import { asset, equity, MONTHS, moved, range, STRIKES, surfaceOf } from "./surfaces";
import { sx5e, SX5E_SPOT } from "./sx5e";

const { quotes, underlying } = surfaceOf(equity, MONTHS, STRIKES, asset(100, 0.02));

test.each([
  { strikes: [7], by: 0.03, kind: "butterfly" },
  { strikes: [5], by: -0.02, kind: "butterfly" },
  { strikes: [4, 11], by: 0.02, kind: "butterfly" },
  { strikes: [8], by: 1.8, kind: "spread" },
  { strikes: [16], by: 0.1, kind: "spread" },
])("bad quotes are blamed alone, and leave the local vol as it was: %j", ({ strikes, by, kind }) => {
  const isBad = (k: number, j: number): boolean => k === 2 && strikes.includes(j);
  const spoilt = moved(quotes, (k, j) => (isBad(k, j) ? by : 0));
  expect(arbitrageIn(spoilt, underlying)).toEqual(strikes.map((strike) => ({ expiry: 2, strike, kind })));
  const [smiles, clean] = [spoilt, quotes].map((own) => fittedSmiles(own, underlying));
  expect(worstMiss(smiles, (k, j) => !isBad(k, j))).toBeLessThan(0.05 * POINT);
  const ratios = STRIKES.map((spot) => volAt(smiles.fit.localVol, 0.4, spot) / volAt(clean.fit.localVol, 0.4, spot));
  expect(largest(ratios.map(Math.log))).toBeLessThan(0.15);
});

test.each([
  [0, 0.2],
  [2, 0.12],
  [3, -0.07],
  [4, -0.07],
])("a stale expiry is blamed, and not its neighbours: row %i moved by %f", (row, by) => {
  const stale = moved(quotes, (k) => (k === row ? by : 0));
  const blamed = arbitrageIn(stale, underlying);
  expect(new Set(blamed.map(({ expiry, kind }) => `${expiry} ${kind}`))).toEqual(new Set([`${row} calendar`]));
  const smiles = fittedSmiles(stale, underlying);
  expect(worstMiss(smiles, (k) => k !== row)).toBeLessThan(0.1 * POINT);
  expect(Math.min(...smiles.fit.localVol.values.flat())).toBeGreaterThan(0.02);
  expect(smileWarnings("vols", smiles, underlying, String)).toEqual([
    expect.stringMatching(/\(calendar\) and \d+ more\./),
  ]);
});

test("an outlier that allows no arbitrage is reported as a miss, and its neighbours are met", () => {
  const smiles = fittedSmiles(
    moved(quotes, (k, j) => (k === 2 && j === 9 ? -0.02 : 0)),
    underlying,
  );
  expect(worstMiss(smiles, (k, j) => k !== 2 || j !== 9)).toBeLessThan(0.03 * POINT);
  expect(smileWarnings("vols", smiles, underlying, String)).toEqual([
    expect.stringContaining("strike 105 at 0.5 (by 2)"),
  ]);
});

test("calendar spreads are tested at equal forward moneyness", () => {
  // Total variance barely grows, so under this carry it falls at each fixed strike above the trough.
  const smile = (k: number, time: number): number => Math.sqrt((0.04 + 0.002 * time + 0.1 * k * k) / time);
  const drifting = surfaceOf(smile, [1, 2], range(80, 200, 61), asset(100, 0.2));
  expect(arbitrageIn(drifting.quotes, drifting.underlying)).toEqual([]);
  expect(arbitrageIn(drifting.quotes, asset(100)).map(({ kind }) => kind)).toContain("calendar");
});

test("a cash dividend must raise the implied vol after it", () => {
  // The spot's spread is the same after it, on a forward that is a fifth lower.
  const paying = asset(100, 0, [{ time: 1.005, amount: 20 }]);
  const withVol = (after: number) =>
    surfaceOf((_, time) => (time > 1 ? after : 0.1), [1, 1.01], range(70, 110, 9), paying);
  expect(arbitrageIn(withVol(0.11).quotes, paying).map(({ kind }) => kind)).toContain("calendar");
  expect(arbitrageIn(withVol(0.135).quotes, paying)).toEqual([]);
});

test("the rounding of close quotes is not called arbitrage", () => {
  const rounded = surfaceOf((k, time) => Number(equity(k, time)?.toFixed(4)), MONTHS, range(80, 120, 401));
  expect(arbitrageIn(rounded.quotes, rounded.underlying)).toEqual([]);
});

test("one Euro Stoxx quote is named, and the rest are met", () => {
  const smiles = fittedSmiles(sx5e, asset(SX5E_SPOT));
  expect(smileWarnings("vols", smiles, asset(SX5E_SPOT), String)).toEqual([
    expect.stringMatching(/^vols has 1 quote that allows arbitrage: strike 1625.9 at 4.778 \(butterfly\)\./),
  ]);
  const stopped = { ...smiles, fit: { ...smiles.fit, converged: false } };
  expect(smileWarnings("vols", stopped, asset(SX5E_SPOT), String)[1]).toMatch(/did not converge/);
});

import { expect, test } from "vitest";
import { fitSmiles } from "../../../src/market/volatility/smile/fit";
import { fittedSmiles, refittedSmiles } from "../../../src/market/volatility/smile/fitted";
import { asset, equity, moved, STRIKES, surfaceOf } from "./surfaces";

const { quotes, underlying } = surfaceOf(equity, [0.5, 1], STRIKES, asset(100, 0.02));
const copyOf = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

test("a process fits a smile once, as it would again, and no caller can change the result", () => {
  const { fit } = fittedSmiles(quotes, underlying);
  expect(fittedSmiles(copyOf(quotes), copyOf(underlying)).fit).toBe(fit);
  expect(fit).toMatchObject(fitSmiles(quotes, underlying));
  const isFrozen = (value: unknown): boolean => Object.isFrozen(value) && Object.values(value ?? 0).every(isFrozen);
  expect(isFrozen(fit)).toBe(true);
  expect(Object.isFrozen(quotes.times)).toBe(false);
});

test("a saved fit is used as it is", () => {
  // A refit differs from a new fit of the same quotes, and so shows which was used.
  const higher = moved(quotes, () => 1e-3);
  const { fit } = refittedSmiles({ smiles: fittedSmiles(quotes, underlying), underlying }, higher, underlying);
  const saved = copyOf(fit);
  expect(fittedSmiles(higher, underlying, saved).fit).toEqual(fit);
  expect(fittedSmiles(higher, underlying).fit).not.toEqual(fit);
  expect(Object.isFrozen(saved.localVol.spots)).toBe(false);
});

test("a fit that is damaged, or was made for other inputs, is made again", () => {
  const { fit } = fittedSmiles(quotes, underlying);
  const { localVol } = fit;
  const damaged = [
    null,
    "fit",
    {},
    { ...fit, converged: false },
    { ...fit, implied: [] },
    { ...fit, localVol: { ...localVol, values: localVol.values.with(0, localVol.values[0].with(3, 0.5)) } },
    { ...fit, localVol: { ...localVol, spots: localVol.spots.slice(1) } },
  ];
  for (const earlier of damaged) expect(fittedSmiles(quotes, underlying, earlier).fit).toBe(fit);
  for (const other of [asset(101, 0.02), asset(100, 0.03), asset(100, 0.02, [{ time: 0.3, amount: 1 }])]) {
    expect(fittedSmiles(quotes, other, fit).fit.localVol).not.toEqual(localVol);
  }
  expect(
    fittedSmiles(
      moved(quotes, () => 0.01),
      underlying,
      fit,
    ).fit.localVol,
  ).not.toEqual(localVol);
});

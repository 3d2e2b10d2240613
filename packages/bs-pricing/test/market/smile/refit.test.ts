import { describe, expect, test } from "vitest";
import type { Underlying } from "../../../src/market/underlying";
import { fittedSmiles, refittedSmiles } from "../../../src/market/volatility/smile/fitted";
import type { FittedSmiles } from "../../../src/market/volatility/smile/quotes";
import { addSteps } from "../../../src/numerics/step-function";
import { largest, POINT, repriced, worstMiss } from "./measures";
import { asset, CLEAN, moved, type Surface } from "./surfaces";
import { sx5e, SX5E_SPOT } from "./sx5e";

const euroStoxx = (): Surface => ({ quotes: sx5e, underlying: asset(SX5E_SPOT) });

function withCarryMoved(underlying: Underlying, move: number, after = 0): Underlying {
  return { ...underlying, carry: addSteps(underlying.carry, move, { knots: [after], values: [0, 1] }) };
}

function differences(a: readonly number[], b: readonly number[]): number[] {
  return a.map((own, at) => own - b[at]);
}

describe.each([
  ["the Euro Stoxx", euroStoxx, 4, 10],
  ["quarterly dividends", CLEAN["quarterly dividends"], 3, 6],
])("on %s", (_, surface, expiry, column) => {
  const { quotes, underlying } = surface();
  const base = { smiles: fittedSmiles(quotes, underlying), underlying };
  const volMoved = (move: number, only?: number): FittedSmiles =>
    refittedSmiles(
      base,
      moved(quotes, (k) => ((only ?? k) === k ? move : 0)),
      underlying,
    );
  const tableOf = ({ fit }: FittedSmiles): number[] => fit.localVol.values.flat();
  const slopeOf = (smiles: FittedSmiles, move: number): number[] =>
    differences(tableOf(smiles), tableOf(base.smiles)).map((change) => change / move);

  test("no move changes nothing, and a small one has a clean derivative", () => {
    expect(volMoved(0).fit).toBe(base.smiles.fit);
    expect(volMoved(1e-5).fit.localVol).toMatchObject({ ...base.smiles.fit.localVol, values: expect.anything() });
    const [up, down, tiny] = [1e-5, -1e-5, 1e-8].map((move) => slopeOf(volMoved(move), move));
    expect(largest([...differences(up, down), ...differences(up, tiny)])).toBeLessThan(1e-3);
    const [higher, lower] = [1e-5, -1e-5].map((move) =>
      slopeOf(refittedSmiles(base, quotes, withCarryMoved(underlying, move)), move),
    );
    expect(largest(differences(higher, lower))).toBeLessThan(0.01 * largest(higher));
  });

  test("single expiries add up to a parallel move", () => {
    const rest = quotes.times.reduce(
      (left, _, k) => differences(left, slopeOf(volMoved(1e-6, k), 1e-6)),
      slopeOf(volMoved(1e-6), 1e-6),
    );
    expect(largest(rest)).toBeLessThan(1e-3);
  });

  test("by a backward solve, the implied vols follow the quotes, and hold when the carry moves", () => {
    const moveOf = (smiles: FittedSmiles, own = underlying): number =>
      repriced(smiles, own, expiry, column) - repriced(base.smiles, underlying, expiry, column);
    expect(moveOf(volMoved(5e-3)) / 5e-3).toBeCloseTo(1, 2);
    expect(moveOf(volMoved(1e-3, expiry)) / 1e-3).toBeCloseTo(1, 2);
    expect(moveOf(volMoved(1e-3, expiry - 1)) / 1e-3).toBeCloseTo(0, 2);
    const carried = withCarryMoved(underlying, 2e-3);
    expect(moveOf(refittedSmiles(base, quotes, carried), carried) / 2e-3).toBeCloseTo(0, 2);
  });

  test("rows before the move keep every bit", () => {
    const before = ({ fit }: FittedSmiles): unknown => fit.localVol.values.slice(0, 2 * expiry);
    const carried = withCarryMoved(underlying, 1e-3, quotes.times[expiry - 1]);
    expect(before(volMoved(1e-3, expiry))).toEqual(before(base.smiles));
    expect(before(refittedSmiles(base, quotes, carried))).toEqual(before(base.smiles));
  });

  test("a chain of moves, or a base from a file, gives the same table", () => {
    const [target, direct] = [moved(quotes, () => 2e-3), tableOf(volMoved(2e-3))];
    const saved = fittedSmiles(quotes, underlying, JSON.parse(JSON.stringify(base.smiles.fit)));
    for (const smiles of [volMoved(1e-3, expiry), saved]) {
      expect(tableOf(refittedSmiles({ smiles, underlying }, target, underlying))).toEqual(direct);
    }
  });
});

test("a large move is fitted anew, up to a vol of 4 and down to 0.001", () => {
  const { quotes, underlying } = euroStoxx();
  const base = { smiles: fittedSmiles(quotes, underlying), underlying };
  const [high, highest, lowest] = [0.1, 4 - 0.3366, 0.001 - 0.1785].map((move) =>
    refittedSmiles(
      base,
      moved(quotes, () => move),
      underlying,
    ),
  );
  expect(worstMiss(high, (k) => k < 9)).toBeLessThan(0.1 * POINT);
  for (const { fit } of [highest, lowest]) {
    expect(fit.localVol.values.flat().every((vol) => vol > 0 && vol <= 4)).toBe(true);
  }
});

import { forwardOf, type Underlying } from "../../../src/market/underlying";
import type { FittedSmiles } from "../../../src/market/volatility/smile/quotes";
import { expectation } from "./backward";
import { impliedVol } from "./surfaces";

/** A hundredth of a vol. */
export const POINT = 0.01;

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The fit's largest miss by its own account. */
export function worstMiss(
  { implied, fit }: FittedSmiles,
  counts: (expiry: number, strike: number) => boolean = () => true,
): number {
  const missOf = (vol: number | null, k: number, j: number): number =>
    vol === null || !counts(k, j) ? 0 : (fit.implied[k][j] ?? vol) - vol;
  return largest(implied.flatMap((row, k) => row.map((vol, j) => missOf(vol, k, j))));
}

/** The implied vol that the table gives a quote, by a backward solve, on the true forward. */
export function repriced(smiles: FittedSmiles, underlying: Underlying, expiry: number, column: number): number {
  const [time, strike] = [smiles.times[expiry], smiles.strikes[column]];
  const width = (smiles.implied[expiry][column] ?? NaN) * Math.sqrt(time);
  const meanOf = (payoff: (spot: number) => number): number =>
    expectation(smiles.fit.localVol, underlying, { time, width, payoff });
  const forward = underlying.cash.length > 0 ? meanOf((spot) => spot) : forwardOf(underlying, time);
  const value = meanOf((spot) => Math.max(strike < forward ? strike - spot : spot - strike, 0));
  return impliedVol(strike / forward, time, value / forward);
}

/** How many times a row turns from rising to falling or back, by more than 1% of itself. */
export function turnsOf(row: readonly number[]): number {
  let [turns, direction, extreme] = [-1, 0, row[0]];
  for (const vol of row) {
    const change = Math.log(vol / extreme);
    if (change * direction > 0) extreme = vol;
    else if (Math.abs(change) > 0.01) [turns, direction, extreme] = [turns + 1, Math.sign(change), vol];
  }
  return Math.max(turns, 0);
}

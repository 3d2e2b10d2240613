// Quotes from models that share no code with the fit.
import { blackScholes } from "@fullgrid/references";
import { createRandom } from "@fullgrid/tt-core";
import type { CashDividend } from "../../../src/market/dividends/dividends";
import { forwardOf, type Underlying } from "../../../src/market/underlying";
import type { QuotedSmiles } from "../../../src/market/volatility/smile/quotes";

export interface Surface {
  readonly quotes: QuotedSmiles;
  readonly underlying: Underlying;
}

/** An implied vol against ln(strike / forward) and the expiry. */
export type Smile = (moneyness: number, time: number) => number | null;

export const DAY = 1 / 365;

export function asset(spot: number, carry = 0, cash: readonly CashDividend[] = []): Underlying {
  return { spot, carry: { knots: [], values: [carry] }, cash };
}

export function range(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));
}

export function surfaceOf(smile: Smile, times: number[], strikes: number[], underlying = asset(100)): Surface {
  const implied = times.map((time) =>
    strikes.map((strike) => smile(Math.log(strike / forwardOf(underlying, time)), time)),
  );
  return { quotes: { times, strikes, implied }, underlying };
}

/** Gatheral and Jacquier's SSVI with a power law. It is free of arbitrage if eta (1 + |rho|) ≤ 2. */
export function ssvi(variance: number | ((time: number) => number), rho: number, eta: number): Smile {
  return (k, time) => {
    const theta = typeof variance === "number" ? variance * time : variance(time);
    const phi = eta / Math.sqrt(theta * (1 + theta));
    return Math.sqrt(((theta / 2) * (1 + rho * phi * k + Math.sqrt((phi * k + rho) ** 2 + 1 - rho ** 2))) / time);
  };
}

/** Black's value of the option that is out of the money at a forward of one, for another forward. */
function black(strike: number, forward: number, deviation: number): number {
  const type = strike < 1 ? "put" : "call";
  return blackScholes({ type, spot: forward, strike, maturity: 1, vol: deviation, rate: 0 }).price;
}

/** By bisection, from the value of the option that is out of the money, over the forward. */
export function impliedVol(strikeOverForward: number, time: number, value: number): number {
  let [low, high] = [0, 10];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (black(strikeOverForward, 1, middle * Math.sqrt(time)) > value) high = middle;
    else low = middle;
  }
  return low;
}

function mixture(partsAt: (time: number) => { weight: number; forward: number; variance: number }[]): Smile {
  return (k, time) => {
    const values = partsAt(time).map(
      (part) => part.weight * black(Math.exp(k), part.forward, Math.sqrt(part.variance)),
    );
    const value = values.reduce((a, b) => a + b);
    return value > 1e-12 ? impliedVol(Math.exp(k), time, value) : null;
  };
}

/** Two lognormals with one forward: a symmetric smile. */
export function twoVols(low: number, high: number, weight: number): Smile {
  return mixture((time) => [
    { weight: 1 - weight, forward: 1, variance: low ** 2 * time },
    { weight, forward: 1, variance: high ** 2 * time },
  ]);
}

/** Merton's jump diffusion. */
export function merton(vol: number, intensity: number, mean: number, spread: number): Smile {
  const growth = mean + spread ** 2 / 2;
  return mixture((time) => {
    let weight = Math.exp(-intensity * time);
    return range(0, 39, 40).map((jumps) => {
      if (jumps > 0) weight *= (intensity * time) / jumps;
      const forward = Math.exp(jumps * growth - intensity * time * Math.expm1(growth));
      return { weight, forward, variance: vol ** 2 * time + jumps * spread ** 2 };
    });
  });
}

/** Only the strikes within some deviations of the forward are quoted. */
export function within(deviations: number | ((time: number) => number), smile: Smile): Smile {
  return (k, time) => {
    const [vol, most] = [smile(k, time), typeof deviations === "number" ? deviations : deviations(time)];
    return vol !== null && Math.abs(k) <= most * vol * Math.sqrt(time) ? vol : null;
  };
}

/** Each quote lies anywhere between a bid and an ask. */
export function noisy(halfSpread: number, seed: number, smile: Smile): Smile {
  const random = createRandom(seed);
  return (k, time) => {
    const vol = smile(k, time);
    return vol === null ? null : vol + halfSpread * (2 * random() - 1);
  };
}

/** The quotes with a move added to some. */
export function moved(quotes: QuotedSmiles, move: (expiry: number, strike: number) => number): QuotedSmiles {
  const { times, strikes, implied } = quotes;
  return {
    times,
    strikes,
    implied: implied.map((row, k) => row.map((vol, j) => (vol === null ? null : vol + move(k, j)))),
  };
}

export const equity = ssvi(0.04, -0.7, 1.1);
export const MONTHS = [1 / 12, 0.25, 0.5, 1, 2];
export const STRIKES = range(60, 140, 17);

const wide = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 100, 105, 110, 120, 140, 170, 200, 300, 500];
const dividends = (amount: number, gap: number, count: number): CashDividend[] =>
  range(gap, gap * count, count).map((time) => ({ time, amount }));
const curve = { spot: 100, carry: { knots: [0.3, 1.2], values: [0.08, -0.03, 0.05] }, cash: [] };
const earnings = ssvi((time) => 0.09 * time + (time > 10.5 * DAY ? 0.06 ** 2 : 0), -0.3, 0.6);
const ragged = within((time) => (Math.round(time / DAY) % 30 === 0 ? 3.5 : 1), equity);
const sparse: Smile = (k, time) => (time === 0.5 || (time === 0.25 && Math.abs(k) > 0.01) ? null : equity(k, time));

/** Surfaces that are free of arbitrage. */
export const CLEAN: Record<string, () => Surface> = {
  "an equity skew under a carry curve": () => surfaceOf(equity, MONTHS, STRIKES, curve),
  "far wings": () => surfaceOf(equity, MONTHS, wide),
  "one day to fifteen years": () =>
    surfaceOf(
      equity,
      [DAY, 2 * DAY, 7 * DAY, 0.1, 0.5, 2, 5, 15],
      [...wide, 97, 98, 99, 101, 102, 103].sort((a, b) => a - b),
      asset(100, 0.03),
    ),
  jumps: () => surfaceOf(within(4, merton(0.15, 0.5, -0.12, 0.12)), [7 * DAY, ...MONTHS], range(60, 140, 33)),
  "a currency at 5%": () =>
    surfaceOf(within(3.5, twoVols(0.04, 0.08, 0.25)), [DAY, 7 * DAY, ...MONTHS], range(0.9, 1.3, 81), asset(1.1, 0.02)),
  "a low vol under a high carry": () =>
    surfaceOf(within(3, ssvi(0.0025, 0.4, 0.8)), [0.25, 1, 3], range(28, 70, 43), asset(30, 0.2)),
  "a vol of 150%": () =>
    surfaceOf(
      within(3, ssvi(2.25, 0.2, 0.6)),
      [14 * DAY, 0.25, 1, 3],
      wide.map((strike) => 600 * strike),
      asset(6e4),
    ),
  "a tiny spot": () =>
    surfaceOf(
      equity,
      MONTHS,
      STRIKES.map((strike) => 1e-7 * strike),
      asset(1e-5),
    ),
  "quarterly dividends": () => surfaceOf(equity, MONTHS, STRIKES, asset(100, 0.03, dividends(1, 0.25, 8))),
  "a large dividend": () =>
    surfaceOf(
      ssvi((time) => 0.04 * time + (time > 0.4 ? 0.012 : 0), -0.4, 0.7),
      MONTHS,
      range(40, 130, 19),
      asset(100, 0.02, [{ time: 0.4, amount: 25 }]),
    ),
  "daily dividends": () => surfaceOf(equity, MONTHS, STRIKES, asset(100, 0.02, dividends(0.012, 1 / 250, 500))),
  earnings: () =>
    surfaceOf(
      within(3.5, earnings),
      [3, 10, 11, 17, 45, 180].map((days) => days * DAY),
      range(60, 150, 37),
    ),
  "expiries a day apart": () => surfaceOf(equity, [0.5, 1, 1 + DAY, 2], STRIKES),
  "narrow rows just before wide ones": () =>
    surfaceOf(
      ragged,
      [29, 30, 88, 90, 180].map((days) => days * DAY),
      range(50, 130, 33),
    ),
  "rows with one quote and none": () => surfaceOf(sparse, MONTHS, STRIKES),
  "one strike": () => surfaceOf(equity, MONTHS, [95], asset(100, 0.03)),
  "one expiry": () => surfaceOf(equity, [3], STRIKES),
  "one quote": () => surfaceOf(equity, [1], [120]),
};

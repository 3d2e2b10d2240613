import { blackScholes, type Market, type OptionTerms } from "../../src";

export const [RATE, VOL] = [0.06, 0.3];
export const CALL: OptionTerms = { payoff: "basket", type: "call", strike: 100, maturity: 1 };
export const PUT: OptionTerms = { ...CALL, type: "put" };

/** Enough for sampling to be within a few tenths of a percent. */
export const LIGHT = { tolerance: 1e-3, effort: 0.01 };

export const paying = (time: number, amount: number, rest: Partial<Market> = {}): Market => ({
  spots: [100],
  vols: [VOL],
  rate: RATE,
  dividends: [{ cash: [{ time, amount }] }],
  ...rest,
});

export const exactly = (price: number) => ({ price, uncertainty: 1e-6 });

/** Black-Scholes at `RATE` and `VOL`, from a spot that may be zero. */
export function vanilla({ type, strike }: OptionTerms, spot: number, maturity: number): number {
  return blackScholes({ type, strike, spot: Math.max(spot, 1e-200), maturity, vol: VOL, rate: RATE }).price;
}

/** Today's value of `pay` at a time, for a lognormal spot from `start`, by the midpoint rule on each side of `edge`. */
export function discountedMean(pay: (spot: number) => number, time: number, edge = 100, start = 100): number {
  const [drift, deviation, panels] = [(RATE - VOL ** 2 / 2) * time, VOL * Math.sqrt(time), 10000];
  const split = Math.max(-8, Math.min(8, (Math.log(edge / start) - drift) / deviation));
  let total = 0;
  for (const end of [-8, 8]) {
    const width = (end - split) / panels;
    for (let k = 0.5; k < panels; k++) {
      const z = split + k * width;
      total += Math.abs(width) * Math.exp((-z * z) / 2) * pay(start * Math.exp(drift + deviation * z));
    }
  }
  return (Math.exp(-RATE * time) * total) / Math.sqrt(2 * Math.PI);
}

import type { CashDividend, Dividends } from "@fullgrid/references";
import { listOf, rounded, type RandomDraws } from "../random-draws";
import { drawCurve } from "./draw-curve";

const FORMS = ["yield", "curve", "forwards", "cash", "cash", "cash"] as const;
const FORWARD_TIMES = [0.25, 0.5, 1, 2, 3];

interface Asset {
  readonly spot: number;
  /** About what its dividends come to a year, as a share of the spot, in whichever form they take. */
  readonly dividend: number;
  readonly ownRate: number;
}

/** `dates` are the contract's own, and the last of them is its maturity. */
export function drawDividends(random: RandomDraws, asset: Asset, dates: readonly number[]): Dividends {
  const { spot, dividend, ownRate } = asset;
  switch (random.pick(FORMS)) {
    case "yield":
      return dividend;
    case "curve":
      return { yield: drawCurve(random, dividend, 0.015) };
    case "forwards": {
      const carries = FORWARD_TIMES.map(() => ownRate - dividend + random.uniform(-0.005, 0.005));
      const forwards = FORWARD_TIMES.map((time, k) => rounded(spot * Math.exp(carries[k] * time)));
      return { times: FORWARD_TIMES, forwards };
    }
    case "cash":
      return { ...(random.chance(0.3) && { yield: random.uniform(0, 0.01) }), cash: drawCash(random, asset, dates) };
  }
}

/** Regular amounts until past maturity. Some schedules add one on a date of the contract, and some a large one. */
function drawCash(random: RandomDraws, { spot, dividend }: Asset, dates: readonly number[]): CashDividend[] {
  const [maturity, perYear, phase] = [Math.max(...dates), random.pick([1, 2, 4]), random.uniform(0.02, 1)];
  const amount = rounded((spot * dividend) / perYear, 3);
  const cash = listOf(Math.ceil(maturity * perYear) + 1, (k) => ({ time: rounded((k + phase) / perYear), amount }));
  if (random.chance(0.5))
    cash.push({
      time: random.pick([maturity, random.pick(dates)]),
      amount: rounded(spot * random.uniform(0.01, 0.04), 3),
    });
  if (random.chance(0.25))
    cash.push({
      time: rounded(maturity * random.uniform(0.05, 0.95)),
      amount: rounded(spot * random.uniform(0.08, 0.25), 3),
    });
  return cash.sort((a, b) => a.time - b.time);
}

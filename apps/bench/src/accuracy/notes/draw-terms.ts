import type { AutocallableTerms } from "@fullgrid/references";
import { listOf, rounded, type RandomDraws } from "../random-draws";

/** Each list below repeats an entry as often as a desk's book holds it. */
const KINDS = [
  ...(["phoenix", "phoenix", "phoenix", "phoenix", "phoenix", "snowball", "snowball"] as const),
  ...(["fixed-coupon", "fixed-coupon", "reverse-convertible", "growth", "callable"] as const),
] as const;
const KNOCK_INS = ["maturity", "maturity", "maturity", "observations", "daily", "daily", "continuous"] as const;
const UNDERLYINGS = ["min", "min", "min", "min", "min", "min", "min", "basket", "basket", "max"] as const;

/** The years to maturity at issue, and the observations in a year. */
const SCHEDULES = {
  long: [[1, 4], [1.5, 4], [2, 4], [3, 4], [3, 4], [3, 2], [4, 2], [5, 2], [5, 1], [1, 12], [2, 12]],
  short: [[0.5, 12], [1, 12], [1, 4], [1.5, 4], [2, 4], [3, 2]],
  growth: [[1, 1], [2, 1], [3, 1], [5, 1]],
} as const; // prettier-ignore

const TRADING_DAYS = 252;
const NOTIONAL = 100;

type Kind = (typeof KINDS)[number];

interface Schedule {
  readonly observationTimes: readonly number[];
  readonly perYear: number;
  /** How many observations have passed. */
  readonly passed: number;
}

/** A new or a running note. No two of its terms contradict each other. */
export function drawNoteTerms(
  random: RandomDraws,
  initialLevels: readonly number[],
  running: boolean,
): AutocallableTerms {
  const kind = random.pick(KINDS);
  const underlying = initialLevels.length === 1 ? "min" : random.pick(UNDERLYINGS);
  const knockIn = kind === "growth" ? "maturity" : random.pick(KNOCK_INS);
  const watched = knockIn === "daily" || knockIn === "continuous";
  const schedule = drawSchedule(random, kind === "growth" ? "growth" : watched ? "short" : "long", running);
  const { observationTimes } = schedule;
  const loss = drawLoss(random, underlying === "min" ? 0.5 : 0.65);
  const coupons = drawCoupons(random, kind, schedule, loss.knockInLevel);
  const maturity = observationTimes[observationTimes.length - 1];
  const days = listOf(Math.round(maturity * TRADING_DAYS), (day) => yearsOf(day + 1));
  const knockInTimes = { daily: days, observations: observationTimes, continuous: "continuous" as const };
  return {
    payoff: "autocallable",
    notional: NOTIONAL,
    initialLevels,
    ...(underlying !== "min" && { underlying }),
    ...(underlying === "basket" && random.chance(0.6) && { weights: drawWeights(random, initialLevels.length) }),
    observationTimes,
    ...(random.chance(0.25) && { paymentTimes: observationTimes.map((time) => rounded(time + 0.02, 10)) }),
    ...drawCalls(random, kind, schedule),
    ...coupons,
    ...loss,
    ...(knockIn !== "maturity" && { knockInTimes: knockInTimes[knockIn] }),
    ...(running && coupons.memory && random.chance(0.6) && { couponsOwed: random.uniform(1, 8) }),
    ...(running && knockIn !== "maturity" && random.chance(0.2) && { knockedIn: true }),
    ...(random.chance(0.3) && { creditSpread: random.uniform(0.002, 0.02) }),
  };
}

/** Every date is a trading day, so that a daily fixing falls exactly on each observation. */
function yearsOf(days: number): number {
  return rounded(days / TRADING_DAYS, 10);
}

function drawSchedule(random: RandomDraws, tenor: keyof typeof SCHEDULES, running: boolean): Schedule {
  const [years, perYear] = random.pick<readonly number[]>(SCHEDULES[tenor]);
  const period = TRADING_DAYS / perYear;
  const age = running ? random.integer(1, 0.8 * years * TRADING_DAYS) : 0;
  const days = listOf(years * perYear, (k) => (k + 1) * period - age).filter((day) => day > 0);
  return { observationTimes: days.map(yearsOf), perYear, passed: years * perYear - days.length };
}

function drawWeights(random: RandomDraws, assets: number): number[] {
  const sizes = listOf(assets, () => random.uniform(0.3, 2));
  const total = sizes.reduce((a, b) => a + b);
  return sizes.map((size) => rounded(size / total, 3));
}

function drawLoss(
  random: RandomDraws,
  lowestLevel: number,
): Pick<AutocallableTerms, "knockInLevel" | "strike" | "gearing"> {
  const knockInLevel = random.uniform(lowestLevel, lowestLevel + 0.25);
  return random.pick([
    ...listOf(5, () => ({ knockInLevel })),
    { knockInLevel, strike: random.uniform(knockInLevel, 1) },
    { knockInLevel, strike: knockInLevel, gearing: 1 },
    { knockInLevel, gearing: random.uniform(1.1, 2) },
  ]);
}

function drawCoupons(
  random: RandomDraws,
  kind: Kind,
  { observationTimes, perYear }: Schedule,
  knockInLevel: number,
): Pick<AutocallableTerms, "coupon" | "couponLevel" | "memory"> {
  if (kind === "snowball" || kind === "growth") return { couponLevel: 0, coupon: 0, memory: false };
  const amount = rounded((NOTIONAL * random.uniform(0.04, 0.14)) / perYear, 3);
  const coupon = random.chance(0.1) ? observationTimes.map((_, k) => rounded(amount * (1 + 0.05 * k))) : amount;
  const conditional = kind === "phoenix" || (kind === "callable" && random.chance(0.5));
  if (!conditional) return { couponLevel: 0, coupon, memory: false };
  const level = random.chance(0.3) ? knockInLevel : random.uniform(knockInLevel, 0.9);
  const couponLevel = random.chance(0.1) ? observationTimes.map((_, k) => rounded(level - 0.005 * k)) : level;
  return { couponLevel, coupon, memory: random.chance(0.6) };
}

/** How the note may end early, and what it pays besides coupons. */
function drawCalls(
  random: RandomDraws,
  kind: Kind,
  { observationTimes, perYear, passed }: Schedule,
): Pick<
  AutocallableTerms,
  "autocallLevel" | "autocallPremium" | "callTimes" | "finalPremium" | "participation" | "cap"
> {
  const last = observationTimes.length - 1;
  const firstCall = Math.min(last, (random.chance(0.4) ? Math.ceil(perYear / random.pick([1, 2, 4])) : 0) - passed);
  const level = random.chance(0.6) ? 1 : random.uniform(0.9, 1.05);
  const stepDown = random.chance(0.35) ? random.uniform(0.1, 0.2) / (passed + last + 1) : 0;
  const levels = observationTimes.map((_, k) => (k < firstCall ? null : rounded(level - stepDown * (passed + k), 4)));
  const autocallLevel = levels.every((each) => each === level) ? level : levels;
  const yearly = NOTIONAL * random.uniform(0.06, 0.15);
  const premiums = observationTimes.map((_, k) => rounded((yearly * (passed + k + 1)) / perYear, 4));
  switch (kind) {
    case "phoenix":
    case "fixed-coupon":
      return { autocallLevel, ...(random.chance(0.1) && { autocallPremium: random.uniform(0.5, 3) }) };
    case "snowball":
      return { autocallLevel, autocallPremium: premiums, ...(random.chance(0.7) && { finalPremium: premiums[last] }) };
    case "reverse-convertible":
      return { autocallLevel: null };
    case "growth": {
      const early = { autocallLevel: [...levels.slice(0, last), null], autocallPremium: premiums };
      return {
        ...(firstCall < last && last > 0 && random.chance(0.6) ? early : { autocallLevel: null }),
        participation: random.uniform(1, 3),
        ...(random.chance(0.6) && { cap: random.uniform(0.05, 0.5) }),
      };
    }
    case "callable": {
      const callTimes = observationTimes.slice(Math.max(0, firstCall), last);
      return { autocallLevel: random.chance(0.2) ? 1.1 : null, ...(callTimes.length > 0 && { callTimes }) };
    }
  }
}

import type { AutocallableTerms } from "../../src";

export interface LatticeMarket {
  readonly vol: (spot: number) => number;
  readonly rate: number;
  readonly dividend: number;
}

/** The log-spots are this far apart. A third of it moves the tests' prices by under half of `LATTICE_ERROR`. */
const SPACING = 0.01;
export const LATTICE_ERROR = 0.003;
const CENTRE = 200;
/** Stable for vols up to 50%. */
const STEPS_PER_YEAR = 2560;

/** The nearest level that lies halfway between two nodes, where a jump costs the lattice no first-order error. */
export function offNode(level: number): number {
  return Math.exp((Math.floor(Math.log(level) / SPACING) + 0.5) * SPACING);
}

/**
 * A note on one asset at its initial level of 100, by explicit finite differences: one grid for each amount in memory
 * and each knock-in state. Knock-in is tested on observations only, and nothing is paid late.
 */
export function latticePrice(market: LatticeMarket, note: AutocallableTerms): number {
  const { notional, observationTimes: times, strike = 1, gearing = 1 / strike, cap = Infinity } = note;
  const levels = Array.from({ length: 2 * CENTRE + 1 }, (_, j) => Math.exp((j - CENTRE) * SPACING));
  const known = new Map<string, number[]>();

  /** The value at the observation before `k`, of all that is decided from `k` on. */
  const continuation = (k: number, owed: number, knockedIn: boolean): number[] => {
    const key = [k, owed, knockedIn].join();
    if (!known.has(key)) {
      const values = levels.map((level, j) => atObservation(k, owed, knockedIn, level, j));
      known.set(key, rollBack(values, levels, times[k] - (times[k - 1] ?? 0), market, note.creditSpread ?? 0));
    }
    return known.get(key)!;
  };
  const atObservation = (k: number, owed: number, wasKnockedIn: boolean, level: number, j: number): number => {
    const entry = <Entry>(term: Entry | readonly Entry[]): Entry => (Array.isArray(term) ? term[k] : term);
    const isLast = k === times.length - 1;
    const isTested = isLast || (Array.isArray(note.knockInTimes) && note.knockInTimes.includes(times[k]));
    const knockedIn = wasKnockedIn || (isTested && level < note.knockInLevel);
    const due = owed + entry(note.coupon);
    const coupon = level >= entry(note.couponLevel) ? due : 0;
    const called = notional + entry(note.autocallPremium ?? 0);
    if (level >= (entry(note.autocallLevel) ?? Infinity)) return coupon + called;
    const gain = notional * (note.participation ?? 0) * Math.min(Math.max(level - 1, 0), cap);
    const loss = notional * Math.min(gearing * Math.max(strike - level, 0), 1);
    const alive = isLast
      ? notional + gain + (knockedIn ? -loss : (note.finalPremium ?? 0))
      : continuation(k + 1, note.memory ? due - coupon : 0, knockedIn)[j];
    return coupon + (note.callTimes?.includes(times[k]) ? Math.min(alive, called) : alive);
  };
  return continuation(0, note.couponsOwed ?? 0, note.knockedIn ?? false)[CENTRE];
}

function rollBack(
  values: readonly number[],
  levels: readonly number[],
  years: number,
  { vol, rate, dividend }: LatticeMarket,
  spread: number,
): number[] {
  const steps = Math.ceil(years * STEPS_PER_YEAR);
  const variances = levels.map((level) => (vol(100 * level) ** 2 * years) / steps);
  const carry = ((rate - dividend) * years) / steps;
  let [now, next] = [Float64Array.from(values), Float64Array.from(values)];
  for (let step = 0; step < steps; step++) {
    for (let j = 1; j < now.length - 1; j++) {
      const slope = (now[j + 1] - now[j - 1]) / (2 * SPACING);
      const bend = (now[j + 1] - 2 * now[j] + now[j - 1]) / SPACING ** 2;
      next[j] = now[j] + carry * slope + (variances[j] * (bend - slope)) / 2;
    }
    [now, next] = [next, now];
  }
  return Array.from(now, (value) => value * Math.exp(-(rate + spread) * years));
}

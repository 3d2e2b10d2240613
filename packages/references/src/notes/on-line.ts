import { lineIntegral, type LineIntegral, type Lines } from "../monte-carlo/line";
import { normalMass } from "../numerics/normal";
import type { Model } from "../problem/model";
import type { Note } from "../problem/note";
import { callAmounts, paymentDiscounts } from "./cash-flows";

/** The integrated normal from which W is at or above a level, on a date. */
type Threshold = (date: number, level: number) => number;

/** Newton's method has converged when it moves the normal by less than this. */
const SETTLED = 1e-10;

/**
 * Where every asset rises along the line, each of a note's tests is passed from one threshold upwards. `undefined` if
 * one does not, or if the note depends on more than its observations after today.
 */
export function noteOnLine(model: Model, note: Note, lines: Lines): (() => number) | undefined {
  const { knockInTimes, knockedIn, memory, notional } = note;
  const { times, logSpots, slopes } = lines;
  const last = times.length - 1;
  const watchesPath = !knockedIn && (knockInTimes === "continuous" || knockInTimes.length > 1);
  if (watchesPath || note.observationTimes[0] === 0 || slopes[last].some((slope) => slope <= 0)) return undefined;
  const threshold = note.underlying === "basket" ? basketThreshold(note, lines) : extremeThreshold(note, lines);
  const { gain, loss } = finalIntegrals(note, slopes[last]);
  const [discounts, redemptions] = [paymentDiscounts(model, note), callAmounts(model, note)];
  // What is owed today waits on the same tests as the first coupon.
  const coupons = note.coupons.map((coupon, k) => coupon + (k === 0 ? note.couponsOwed : 0));
  const paidFrom = new Float64Array(last);
  return () => {
    let [value, aliveBelow] = [0, Infinity];
    // Observation k is date k + 1, since the first date is today.
    for (let k = 0; k < last; k++) {
      paidFrom[k] = threshold(k + 1, note.couponLevels[k]);
      // The coupon of observation j is paid now if every test from j on has failed until this one.
      for (let j = k, below = aliveBelow; j >= (memory ? 0 : k) && below > paidFrom[k]; j--) {
        value += discounts[k] * coupons[j] * normalMass(paidFrom[k], below);
        if (j > 0) below = Math.min(below, paidFrom[j - 1]);
      }
      const calledFrom = threshold(k + 1, note.autocallLevels[k]);
      value += redemptions[k] * normalMass(calledFrom, aliveBelow);
      aliveBelow = Math.min(aliveBelow, calledFrom);
    }
    const lossBelow = knockedIn ? aliveBelow : Math.min(aliveBelow, threshold(last, note.knockInLevel));
    const share =
      normalMass(-Infinity, aliveBelow) +
      gain(logSpots[last], -Infinity, aliveBelow) -
      loss(logSpots[last], -Infinity, lossBelow);
    return value + discounts[last - 1] * (notional * share + note.finalPremium * normalMass(lossBelow, aliveBelow));
  };
}

/** The gain and the loss at maturity, as shares of the notional. Each is a spread of options on W. */
function finalIntegrals(note: Note, slopes: readonly number[]): Record<"gain" | "loss", LineIntegral> {
  const { underlying: kind, strike, gearing, participation, cap } = note;
  const weights = note.initialLevels.map((level, i) => (kind === "basket" ? note.weights[i] : 1) / level);
  const option = (sign: number, level: number): LineIntegral =>
    level > 0 && level < Infinity ? lineIntegral({ kind, sign, strike: level, weights }, slopes) : () => 0;
  const spread = (size: number, long: LineIntegral, short: LineIntegral): LineIntegral =>
    size === 0
      ? () => 0
      : (logSpots, lower, upper) => size * (long(logSpots, lower, upper) - short(logSpots, lower, upper));
  const givenUp = note.deliversAbovePar && note.knockInLevel > 1 ? option(1, 1) : option(-1, strike - 1 / gearing);
  return {
    gain: spread(participation, option(1, 1), option(1, 1 + cap)),
    loss: spread(gearing, option(-1, strike), givenUp),
  };
}

function extremeThreshold({ underlying, initialLevels }: Note, { logSpots, slopes }: Lines): Threshold {
  const logInitial = initialLevels.map(Math.log);
  const side = underlying === "max" ? -1 : 1;
  return (date, level) => {
    const logLevel = Math.log(Math.max(level, 0));
    let z = -Infinity;
    for (let i = 0; i < logInitial.length; i++)
      z = Math.max(z, (side * (logLevel + logInitial[i] - logSpots[date][i])) / slopes[date][i]);
    return side * z;
  };
}

/** ln W is convex and rising along the line, so Newton's method converges from any start. */
function basketThreshold({ initialLevels, weights }: Note, { logSpots, slopes }: Lines): Threshold {
  const logShares = weights.map((weight, i) => Math.log(weight / initialLevels[i]));
  return (date, level) => {
    if (!(level > 0 && level < Infinity)) return level > 0 ? Infinity : -Infinity;
    const [own, slope] = [logSpots[date], slopes[date]];
    // At this start one term is the level and none is more, so that nothing overflows.
    let z = Infinity;
    for (let i = 0; i < own.length; i++) z = Math.min(z, (Math.log(level) - logShares[i] - own[i]) / slope[i]);
    for (;;) {
      let [total, rise] = [0, 0];
      for (let i = 0; i < own.length; i++) {
        const term = Math.exp(logShares[i] + own[i] + slope[i] * z);
        total += term;
        rise += term * slope[i];
      }
      const move = (Math.log(total / level) * total) / rise;
      z -= move;
      if (!(move > SETTLED * (1 + Math.abs(z)))) return z;
    }
  };
}

import { distinctBands } from "../../contract/bands";
import type { Band, BandTable, Level } from "../../contract/outline";
import { type Line, type Redemption, redemptionOf } from "./redemption";
import { type NoteState, only, type States } from "./states";
import { type AutocallableTerms, entryAt } from "./terms";

/** W. On one asset every underlying is the same, and `min` is the form that engines know best. */
export function levelOf({ underlying = "min", initialLevels, weights }: AutocallableTerms): Level {
  const scales = initialLevels.map((initial) => 1 / initial);
  if (scales.length === 1) return { kind: "min", scales };
  if (underlying !== "basket") return { kind: underlying, scales };
  const total = weights?.reduce((sum, weight) => sum + weight) ?? scales.length;
  return { kind: "sum", scales: scales.map((scale, asset) => (scale * (weights?.[asset] ?? 1)) / total) };
}

/**
 * The rules of one observation. `discount` is what one unit that it pays is worth on its date. The knock-in is tested
 * here only if the note has no state for it.
 */
export function observationTable(terms: AutocallableTerms, states: States, at: number, discount: number): BandTable {
  const last = at === terms.observationTimes.length - 1;
  const [coupon, couponLevel] = [entryAt(terms.coupon, at), entryAt(terms.couponLevel, at)];
  const autocallLevel = entryAt(terms.autocallLevel, at) ?? Infinity;
  const callAmount = terms.notional + entryAt(terms.autocallPremium ?? 0, at);
  const ceiling = terms.callTimes?.includes(terms.observationTimes[at]) ? callAmount : Infinity;
  const knockInLevel = states.onKnockIn ? 0 : terms.knockInLevel;
  const [redemption, ended] = [redemptionOf(terms), only(-1, states.count)];

  const repaid = (level: number, state: NoteState): Line => {
    if (level >= autocallLevel) return { cash: callAmount, slope: 0 };
    if (!last) return { cash: 0, slope: 0 };
    const line = redemption.at(level, state.knockedIn || level < knockInLevel);
    return line.cash + line.slope * level > ceiling ? { cash: ceiling, slope: 0 } : line;
  };
  const bandAt = (level: number, state: NoteState): Omit<Band, "from"> => {
    const paysCoupon = level >= couponLevel;
    const coupons = paysCoupon ? state.owed + (state.whole ? coupon : 0) : 0;
    const { cash, slope } = state.whole ? repaid(level, state) : { cash: 0, slope: 0 };
    const carried = last || level >= autocallLevel ? ended : paysCoupon ? state.ifPaid : state.ifMissed;
    return { cash: discount * (coupons + cash), slope: discount * slope, carried };
  };

  const bounds = [
    couponLevel,
    autocallLevel,
    ...(last ? [knockInLevel, ...redemption.bounds, ...crossings(redemption, ceiling)] : []),
  ];
  return {
    level: levelOf(terms),
    bands: states
      .before(at)
      .map((state) =>
        state
          ? distinctBands(stretchesOf(bounds).map(({ from, inside }) => ({ from, ...bandAt(inside, state) })))
          : [{ from: -Infinity, cash: 0, slope: 0, carried: ended }],
      ),
    ...(!last && ceiling < Infinity && { ceiling: discount * ceiling }),
  };
}

/** Every W at which a line of the redemption reaches an amount. */
function crossings({ bounds, at }: Redemption, amount: number): number[] {
  const lines = stretchesOf(bounds).flatMap(({ inside }) => [at(inside, false), at(inside, true)]);
  return lines.map(({ cash, slope }) => (amount - cash) / slope);
}

/** The stretches that some bounds make of the positive numbers, each with a W well inside it. */
function stretchesOf(bounds: readonly number[]): { from: number; inside: number }[] {
  const starts = [0, ...new Set(bounds.filter((bound) => bound > 0 && bound < Infinity))].sort((a, b) => a - b);
  return starts.map((start, at) => ({
    from: at === 0 ? -Infinity : start,
    inside: (start + (starts[at + 1] ?? 2 * start + 1)) / 2,
  }));
}

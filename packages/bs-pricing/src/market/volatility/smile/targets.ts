import type { Arbitrage } from "./quotes";
import { NO_COLUMN, withGuides } from "./guides";
import { type Blame, repaired } from "./repair";
import type { Slice } from "./slices";
import { varianceAt, varianceScaleOf } from "./total-variance";
import { LEAST_FORWARD_SHARE, MOST_VOL, NOISY } from "./tuning";

/** What one row of local vols is fitted to. */
export interface Targets {
  /** With guides, and with plausible vols for the quotes that allow arbitrage. */
  readonly slice: Slice;
  /** The vol to aim for at each of its strikes. */
  readonly vols: readonly number[];
  readonly kinds: readonly ("clean" | "blamed" | "guide")[];
  /** At the money, since the expiry before. */
  readonly forwardVol: number;
  /** Whether so many quotes allow arbitrage that the others cannot be exact either. */
  readonly isNoisy: boolean;
}

export function targetsOf(quoted: readonly Slice[], arbitrage: readonly Arbitrage[]): Targets[] {
  const blames: Blame[] = quoted.map(
    (slice) =>
      new Map(arbitrage.filter(({ expiry }) => expiry === slice.expiry).map(({ strike, kind }) => [strike, kind])),
  );
  const slices = withGuides(repaired(quoted, blames));
  return slices.map((slice, k) => {
    const [blame, { quotes }] = [blames[k], quoted[k]];
    // These may be no more than noise, which only averages out if they all count.
    const inStrike = quotes.filter(({ column }) => (blame.get(column) ?? "calendar") !== "calendar");
    const asQuoted = new Map(inStrike.map(({ column, vol }) => [column, vol]));
    return {
      slice,
      vols: slice.quotes.map(({ column, vol }) => asQuoted.get(column) ?? vol),
      kinds: slice.quotes.map(({ column }) =>
        column === NO_COLUMN ? "guide" : blame.has(column) ? "blamed" : "clean",
      ),
      forwardVol: forwardVolOf(slices[k - 1], slice),
      isNoisy: inStrike.length >= Math.max(NOISY.count, NOISY.share * quotes.length),
    };
  });
}

function forwardVolOf(before: Slice | undefined, slice: Slice): number {
  const [total, share] = [varianceAt(slice, 1), 1 - (before?.time ?? 0) / slice.time];
  const forward = Math.max((total - (before ? varianceAt(before, 1) : 0)) / share, LEAST_FORWARD_SHARE * total);
  return Math.min(Math.sqrt(forward / varianceScaleOf(slice, 1)), MOST_VOL);
}

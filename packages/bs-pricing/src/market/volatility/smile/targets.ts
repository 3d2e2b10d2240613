import type { Arbitrage } from "./arbitrage";
import { type Slice, smileOf } from "./slices";
import { MOST_VOL, NOISY } from "./tuning";

export interface Targets {
  readonly vols: readonly number[];
  readonly kinds: readonly ("clean" | "arbitrage")[];
  readonly forwardVol: number;
  readonly isNoisy: boolean;
}

export function targetsOf(slices: readonly Slice[], arbitrage: readonly Arbitrage[]): Targets[] {
  return slices.map((slice, k) => {
    const own = arbitrage.filter(({ expiry }) => expiry === slice.expiry);
    const columns = new Set(own.map(({ strike }) => strike));
    const count = own.filter(({ kind }) => kind !== "calendar").length;
    const [vol, before] = [smileOf(slice.quotes)(0), slices[k - 1]];
    const variance = before
      ? (vol ** 2 * slice.time - smileOf(before.quotes)(0) ** 2 * before.time) / (slice.time - before.time)
      : vol ** 2;
    return {
      vols: slice.quotes.map((quote) => quote.vol),
      kinds: slice.quotes.map(({ column }) => (columns.has(column) ? "arbitrage" : "clean")),
      forwardVol: Math.min(Math.sqrt(Math.max(variance, vol ** 2 / 4)), MOST_VOL),
      isNoisy: count >= Math.max(NOISY.count, NOISY.share * slice.quotes.length),
    };
  });
}

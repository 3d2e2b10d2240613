import { presentValueOfCash } from "../../../model/model";
import { DIVIDENDS } from "../tuning";
import type { Span } from "./span";

/**
 * Cash dividends as two shifts about a move that has none: the spot less `before` is what moves, and `after` is added
 * to where that ends.
 */
export interface Offsets {
  readonly before: number;
  readonly after: number;
}

/**
 * Under the escrowed model they are exact. Under the spot model each dividend is split between the span's ends, by the
 * variance that comes after it and before it (Bos and Vandermark 2002). That leaves an error of the order of the
 * dividend times the square of the span's variance, or of its own square times that variance.
 */
export function offsetsOver({ model, asset, from, to }: Span): Offsets {
  const escrow = model.escrow(asset, from);
  if (escrow > 0) return { before: escrow, after: model.escrow(asset, to) };
  const varianceTo = (time: number): number =>
    (time - from) * model.vols[asset].meanVariance(from, time)(model.spots[asset]);
  let [before, after] = [0, 0];
  for (const { time, amount } of model.cashDividends(asset, from, to)) {
    const share = Math.min(varianceTo(time) / varianceTo(to) || 0, 1);
    before += ((1 - share) * amount) / model.growth(asset, from, time);
    after -= share * amount * model.growth(asset, time, to);
  }
  return { before, after };
}

/** Offsets that err on the wide side in both tails, however large the dividends: all are paid at the end. */
export function widestOffsets(span: Span): Offsets {
  const { model, asset, from, to } = span;
  if (model.escrow(asset, from) > 0) return offsetsOver(span);
  return { before: 0, after: -presentValueOfCash(model, asset, from, to) * model.growth(asset, from, to) };
}

/** The logarithm of a spot plus an amount. Zero has none, so a spot that is used up keeps a crumb of itself. */
export function shifted(x: number, amount: number, crumb = DIVIDENDS.crumb): number {
  return amount === 0 ? x : x + Math.log(Math.max(1 + amount * Math.exp(-x), crumb));
}

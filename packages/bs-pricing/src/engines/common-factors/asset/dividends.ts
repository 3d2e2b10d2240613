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
  /** The mean square, over the span, of the gap between what truly moves and what is taken to. */
  readonly spread: number;
}

/**
 * Under the escrowed model they are exact. Under the spot model each dividend is split between the span's ends, by the
 * variance that comes after it and before it (Bos and Vandermark 2002). With the spread made up for, that leaves
 * an error of the order of the dividend times the square of the span's variance.
 */
export function offsetsOver({ model, asset, from, to }: Span): Offsets {
  const escrow = model.escrow(asset, from);
  if (escrow > 0) return { before: escrow, after: model.escrow(asset, to), spread: 0 };
  const varianceTo = (time: number): number =>
    (time - from) * model.vols[asset].meanVariance(from, time)(model.spots[asset]);
  let [paid, before, square] = [0, 0, 0];
  for (const { time, amount } of model.cashDividends(asset, from, to)) {
    const rest = 1 - Math.min(varianceTo(time) / varianceTo(to) || 0, 1);
    const value = amount / model.growth(asset, from, time);
    square += rest * value * (2 * paid + value);
    before += rest * value;
    paid += value;
  }
  return { before, after: (before - paid) * model.growth(asset, from, to), spread: square - before ** 2 };
}

/** Offsets that err on the wide side in both tails, however large the dividends: all are paid at the end. */
export function widestOffsets(span: Span): Offsets {
  const { model, asset, from, to } = span;
  if (model.escrow(asset, from) > 0) return offsetsOver(span);
  return { before: 0, after: -presentValueOfCash(model, asset, from, to) * model.growth(asset, from, to), spread: 0 };
}

/** The logarithm of a spot plus an amount. Zero has none, so a spot that is used up keeps a crumb of itself. */
export function shifted(x: number, amount: number, crumb = DIVIDENDS.crumb): number {
  return amount === 0 ? x : x + Math.log(Math.max(1 + amount * Math.exp(-x), crumb));
}

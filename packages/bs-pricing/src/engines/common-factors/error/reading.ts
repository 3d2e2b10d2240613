import type { Points } from "../../../contract/event";
import { onePoint } from "../../../contract/points";
import { countsToday, unflooredValueToday, valueToday } from "../../../contract/today";
import { triggeredAt } from "../../../contract/watch";
import { fieldDerivatives } from "../../../field/differentiate";
import { continuationAt } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import type { GreekErrors } from "../../engine";
import { allowedGreekErrors, greekDistance, type SpotGreeks, spotGreeksOf } from "../../refinement/greeks";
import { toleranceScales } from "../../refinement/probes";
import { thinShare } from "../plan/dates";
import type { Task } from "../task/task";
import { NEARBY } from "../tuning";

/** What two results are compared by. */
export interface Reading {
  /** At each probe, the spots first. An American right to exercise today is left out: it would hide a low value. */
  readonly prices: Float64Array;
  /** How far extrapolation moved each of them. */
  readonly corrections: Float64Array;
  /** Of each state that counts at the spots, times the spots: `deltas[state][asset]`. They too leave that right out. */
  readonly deltas: readonly (readonly number[])[];
  /** As they are reported, and the errors that they are allowed. */
  readonly greeks: SpotGreeks;
  readonly allowed: GreekErrors;
  /** What the tolerance is relative to at each probe. */
  readonly scales: Float64Array;
}

/** An absolute error or change: of the price at each probe, and of the worst delta and gamma. */
export interface Errors extends GreekErrors {
  readonly prices: Float64Array;
}

/** `finest` are the fields of the last run that went into `fields`. */
export function readingOf(task: Task, fields: readonly Field[], finest: readonly Field[], probes: Points): Reading {
  const { contract, model, outline } = task;
  const { spots } = model;
  const { watch } = outline;
  const isKnocked = watch?.times === "continuous" && triggeredAt(watch.trigger, onePoint(spots)).length > 0;
  const derivatives = fields
    .filter((_, state) => countsToday(contract, state) && !(isKnocked && state === 0))
    .map((field) => fieldDerivatives(field, onePoint(spots)));
  const continuation = continuationAt(fields, probes);
  const greeks = spotGreeksOf(task, fields, task.tolerance);
  const unexercised = { model, contract: { ...contract, exercise: undefined } };
  const prices = unflooredValueToday(unexercised, probes, continuation);
  const raw = finest === fields ? prices : unflooredValueToday(unexercised, probes, continuationAt(finest, probes));
  return {
    prices,
    corrections: prices.map((price, probe) => Math.abs(price - raw[probe])),
    deltas: derivatives.map(({ delta }) => delta.map(([value], i) => value * spots[i])),
    greeks,
    allowed: allowedGreekErrors(task, greeks, task.tolerance),
    scales: toleranceScales(valueToday(task, probes, continuation), contract),
  };
}

export function changeBetween(task: Task, a: Reading, b: Reading): Errors {
  const deltas = a.deltas.map((own, state) => own.map((value, asset) => value - b.deltas[state][asset]));
  const moves = nearbyMoves(task);
  const prices = a.prices.map((price, probe) => Math.abs(price - b.prices[probe]));
  // A change may pass through zero at the spots by luck, so it counts there as it would a little way off.
  prices[0] = Math.hypot(prices[0], largest(deltas.map((own) => own.map((delta, asset) => delta * moves[asset]))));
  return { prices, ...greekDistance(a.greeks, b.greeks) };
}

/** For each asset, a move in its log-spot over which errors change. */
function nearbyMoves(task: Task): number[] {
  const { model, outline, contract } = task;
  const horizon = Math.min(
    outline.events.find(({ time }) => time > 0)?.time ?? Infinity,
    NEARBY.ofLife * Math.min(contract.maturity, task.drift.layer?.duration ?? Infinity),
  );
  const deviations = NEARBY.deviations * Math.min(thinShare(task), 1);
  return model.spots.map((spot, asset) => deviations * model.vols[asset].at(0, spot) * Math.sqrt(horizon));
}

function largest(rows: readonly (readonly number[])[]): number {
  return rows.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

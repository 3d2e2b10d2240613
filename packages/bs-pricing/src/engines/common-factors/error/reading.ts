import { priceScale } from "../../../contract/contract";
import type { Points } from "../../../contract/event";
import { onePoint } from "../../../contract/points";
import { countsToday, valueToday } from "../../../contract/today";
import { fieldDerivatives } from "../../../field/differentiate";
import { continuationAt } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import { toleranceScales } from "../../refinement/probes";
import { thinShare } from "../plan/dates";
import type { Task } from "../task/task";
import { GREEKS, NEARBY } from "../tuning";

/** What two results are compared by: the continuation values of the states that count today. */
export interface Reading {
  /** `values[state][probe]`. The first probe is the spots. */
  readonly values: readonly Float64Array[];
  /** At the spots, and times them: `deltas[state][asset]`, and the gammas row by row. */
  readonly deltas: readonly (readonly number[])[];
  readonly gammas: readonly (readonly number[])[];
  /** What the tolerance is relative to at each probe. */
  readonly scales: Float64Array;
}

/** An absolute error or change: of the price at each probe, and of the worst delta and gamma. */
export interface Errors {
  readonly prices: Float64Array;
  readonly delta: number;
  readonly gamma: number;
}

export function readingOf(task: Task, fields: readonly Field[], probes: Points): Reading {
  const { contract, model } = task;
  const { spots } = model;
  const counts = (_: unknown, state: number): boolean => countsToday(contract, state);
  const continuation = continuationAt(fields, probes);
  const derivatives = fields.filter(counts).map((field) => fieldDerivatives(field, onePoint(spots)));
  return {
    values: continuation.filter(counts),
    deltas: derivatives.map(({ delta }) => delta.map(([value], i) => value * spots[i])),
    gammas: derivatives.map(({ gamma }) =>
      gamma.flatMap((row, i) => row.map(([value], j) => value * spots[i] * spots[j])),
    ),
    scales: toleranceScales(valueToday(task, probes, continuation), contract),
  };
}

/** A change may pass through zero at the spots by luck, so it counts there as it would a little way off. */
export function changeBetween(task: Task, a: Reading, b: Reading): Errors {
  const { model, outline, contract } = task;
  const prices = a.scales.map((_, probe) =>
    Math.max(...a.values.map((own, state) => Math.abs(own[probe] - b.values[state][probe]))),
  );
  const horizon = Math.min(
    outline.events.find(({ time }) => time > 0)?.time ?? Infinity,
    NEARBY.ofLife * contract.maturity,
  );
  const moves = model.spots.map(
    (spot, asset) =>
      NEARBY.deviations * Math.min(thinShare(task), 1) * model.vols[asset].at(0, spot) * Math.sqrt(horizon),
  );
  const differences = (kind: "deltas" | "gammas"): number[][] =>
    a[kind].map((own, state) => own.map((value, at) => Math.abs(value - b[kind][state][at])));
  const deltas = differences("deltas");
  prices[0] = Math.hypot(
    prices[0],
    Math.max(...deltas.flatMap((own) => own.map((delta, asset) => delta * moves[asset]))),
  );
  return { prices, delta: largest(deltas), gamma: largest(differences("gammas")) };
}

/** The Greeks' errors in the units of the tolerance. */
export function greekShare({ delta, gamma }: Errors, { deltas, gammas, scales }: Reading, task: Task): number {
  const scale = priceScale(scales[0], task.contract);
  const deltaShare = delta / (GREEKS.delta * Math.max(largest(deltas), GREEKS.leastDelta * scale));
  const gammaShare = gamma / (GREEKS.gamma * Math.max(largest(gammas), GREEKS.leastGamma * scale));
  // An American gamma jumps at the exercise boundary, and no grid holds it there.
  return task.contract.exercise?.times === "always" ? deltaShare : Math.max(deltaShare, gammaShare);
}

function largest(rows: readonly (readonly number[])[]): number {
  return rows.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

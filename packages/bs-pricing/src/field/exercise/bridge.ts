import type { ContinuousBarrier, Points } from "../../contract/event";
import { exerciseValuesOf } from "../../contract/today";
import { touches } from "../../contract/watch";
import { addScaled } from "../../numerics/vectors";
import { type Derivatives, greekColumns } from "../derivatives";
import { differentiate } from "../differences";
import { fieldDerivatives } from "../differentiate";
import type { ContractInModel } from "../features";
import type { Field } from "../field";
import { motionAt } from "../motion";
import { type Lines, pointsAlong } from "./lines";
import { addTimeValue, anchorsOf, dots, type Pasting, pastingOf } from "./smooth-pasting";
import { waitingAt } from "./waiting";

/** An exercise value that misses its own expansion by this share of the anchor's time value has met a kink. */
const KINK = 0.02;

/** A boundary that is this many widths of the layer from the anchor is not the cause of a small time value. */
const FURTHEST = 2;

/** The field of the state that holds an American right, and the barriers that end that state. */
export interface AmericanField extends ContractInModel {
  readonly field: Field;
  readonly barriers: readonly ContinuousBarrier[];
}

/** The value of waiting, which goes on smoothly past the exercise boundary. */
export interface Bridges extends Derivatives {
  /** From the boundary, and negative in the exercise region. NaN where there is no bridge. */
  readonly distances: Float64Array;
}

/**
 * Bridges each line, from the exercise boundary to an anchor that lies `reaches` along it. There is none where the value
 * does not meet the exercise value smoothly, as at a barrier or a ridge.
 */
export function bridge(american: AmericanField, lines: Lines, reaches: Float64Array): Bridges {
  const [{ contract, model, field, barriers }, { directions, widths }] = [american, lines];
  // The exercise value is expanded about the point itself, so that a kink on the way to the anchor does no harm.
  const payoff = differentiate((moved) => exerciseValuesOf(contract, moved), lines, contract.size);
  const turn = payoff.gamma.map((row) => dots(row, directions));
  const [slope, bend] = [dots(payoff.delta, directions), dots(turn, directions)];
  const payoffAt = (distance: number, at: number): number =>
    payoff.value[at] + distance * (slope[at] + (distance * bend[at]) / 2);

  const timeValue = fieldDerivatives(field, pointsAlong(lines, reaches));
  const known = greekColumns(payoff);
  greekColumns(timeValue).forEach((column, at) => addScaled(column, -1, known[at]));
  reaches.forEach((reach, at) => {
    timeValue.value[at] -= payoffAt(reach, at);
    for (let i = 0; i < turn.length; i++) timeValue.delta[i][at] -= reach * turn[i][at];
  });
  const anchors = anchorsOf(timeValue, directions);

  // A first fit takes the cost and the vols at the point, and tells the second where to take them.
  const pastingAt = (points: Points, cost: Float64Array): Pasting =>
    pastingOf(anchors, cost, motionAt(model, points).absoluteVols, model.correlation);
  const offsets = pastingAt(lines, lines.costs).length.map((length, at) =>
    length < FURTHEST * widths[at] ? reaches[at] - length : NaN,
  );
  const edges = pointsAlong(
    lines,
    offsets.map((offset) => offset || 0),
  );
  const [pasting, edgeValues] = [pastingAt(edges, waitingAt(american, edges).cost), exerciseValuesOf(contract, edges)];
  const isSmooth = (at: number): boolean =>
    Math.abs(edgeValues[at] - payoffAt(offsets[at], at)) <= KINK * anchors.value[at] &&
    !barriers.some((barrier) => touches(barrier, edges.spots[barrier.asset][at]));
  const distances = pasting.length.map((length, at) => (isSmooth(at) ? length - reaches[at] : NaN));
  addTimeValue(payoff, anchors, pasting, distances);
  return { ...payoff, distances };
}

import type { ContinuousBarrier, Points } from "../../contract/event";
import { exerciseValuesOf } from "../../contract/today";
import { touches } from "../../contract/watch";
import { dot } from "../../numerics/vectors";
import type { Derivatives } from "../derivatives";
import { differentiate } from "../differences";
import { fieldDerivatives } from "../differentiate";
import type { ContractInModel } from "../features";
import type { Field } from "../field";
import { motionAt } from "../motion";
import { type Lines, pointsAlong } from "./lines";
import { type Expansion, pasted, type Pasting } from "./smooth-pasting";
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

/** The value of waiting at a point, which goes on smoothly past the exercise boundary. */
export interface Bridged extends Expansion {
  readonly exercised: boolean;
}

/**
 * Bridges each line, from the exercise boundary to the anchor at its given distance. Nothing, where the value does not
 * meet the exercise value smoothly, as at a barrier or a ridge.
 */
export function bridge(american: AmericanField, lines: Lines, reaches: Float64Array): (Bridged | undefined)[] {
  const { contract, field, barriers } = american;
  const payoffs = differentiate((moved) => exerciseValuesOf(contract, moved), lines, contract.size);
  const anchors = fieldDerivatives(field, pointsAlong(lines, reaches));
  // The exercise value is expanded about the point itself, so that a kink on the way to the anchor does no harm.
  const spans = Array.from(reaches, (reach, point) => {
    const [payoff, direction] = [expansionAt(payoffs, point), lines.directions.map((column) => column[point])];
    return { payoff, direction, reach, anchor: sum(expansionAt(anchors, point), -1, shifted(payoff, direction, reach)) };
  });
  const pastedAt = (edges: Points): (Pasting | undefined)[] => {
    const [{ cost }, { absoluteVols }] = [waitingAt(american, edges), motionAt(american.model, edges)];
    return spans.map(({ anchor, direction }, point) =>
      pasted(anchor, direction, {
        cost: cost[point],
        varianceAlong(normal) {
          const loadings = normal.map((entry, i) => entry * absoluteVols[i][point]);
          return loadings.reduce((total, entry, i) => total + entry * dot(american.model.correlation[i], loadings), 0);
        },
      }),
    );
  };
  // A first fit takes the cost and the vols at the point, and tells the second where to take them.
  const offsets = pastedAt(lines).map((first, point) => (first && first.length < FURTHEST * lines.widths[point] ? reaches[point] - first.length : NaN));
  const edges = pointsAlong(lines, offsets.map((offset) => offset || 0));
  const edgeValues = exerciseValuesOf(contract, edges);
  return pastedAt(edges).map((pasting, point) => {
    const { payoff, direction, reach, anchor } = spans[point];
    const isSmooth =
      Math.abs(edgeValues[point] - shifted(payoff, direction, offsets[point]).value) <= KINK * anchor.value &&
      !barriers.some((barrier) => touches(barrier, edges.spots[barrier.asset][point]));
    if (!pasting || !isSmooth) return undefined;
    const distance = pasting.length - reach;
    return { ...sum(payoff, 1, pasting.at(distance)), exercised: distance <= 0 };
  });
}

function expansionAt({ value, delta, gamma }: Derivatives, point: number): Expansion {
  return {
    value: value[point],
    gradient: delta.map((column) => column[point]),
    hessian: gamma.map((row) => row.map((column) => column[point])),
  };
}

function shifted({ value, gradient, hessian }: Expansion, direction: readonly number[], distance: number): Expansion {
  const turn = hessian.map((row) => distance * dot(row, direction));
  return {
    value: value + distance * (dot(gradient, direction) + dot(turn, direction) / 2),
    gradient: gradient.map((entry, i) => entry + turn[i]),
    hessian,
  };
}

/** a + factor · b */
function sum(a: Expansion, factor: number, b: Expansion): Expansion {
  return {
    value: a.value + factor * b.value,
    gradient: a.gradient.map((entry, i) => entry + factor * b.gradient[i]),
    hessian: a.hessian.map((row, i) => row.map((entry, j) => entry + factor * b.hessian[i][j])),
  };
}

import type { Contract } from "../../contract/contract";
import type { Model } from "../../model/model";
import { solveAbove, type Span, type Tridiagonal, type Workspace } from "./obstacle";

/** What stays the same from step to step. */
export interface Grid {
  readonly asset: number;
  /** Ascending log-spots. */
  readonly nodes: Float64Array;
  readonly exerciseValues: Float64Array;
  /** Where state 0 is alive. Each end is a barrier, unless it is an end of the grid. */
  readonly corridor: Span;
}

/** Takes every state's values, in place, from one time back to an earlier one. Returns whether every solve ended. */
export type Step = (values: readonly Float64Array[], from: number, to: number) => boolean;

/** With this share of the step in the first stage of TR-BDF2, both stages have one matrix. */
const FIRST_STAGE = 2 - Math.SQRT2;
const EXTRAPOLATION = (1 - FIRST_STAGE) ** 2 / (FIRST_STAGE * (2 - FIRST_STAGE));

/**
 * TR-BDF2 (Bank and others, 1985), which is of second order and damps kinks. Each stage solves for the exercise
 * boundary too, so the holder may exercise at every instant and not only between steps.
 */
export function stepperOf(contract: Contract, model: Model, grid: Grid): Step {
  const { nodes, exerciseValues, corridor, asset } = grid;
  const array = (): Float64Array => new Float64Array(nodes.length);
  const matrix = { below: array(), diagonal: array(), above: array() };
  const [right, whole] = [array(), { first: 0, last: nodes.length - 1 }];
  const states = Array.from({ length: contract.states }, (_, state) => ({
    obstacle: contract.exercise?.state === state ? exerciseValues : undefined,
    span: state === 0 ? corridor : whole,
    workspace: { touching: new Uint8Array(nodes.length), factors: array() } satisfies Workspace,
    earlier: array(),
  }));

  function stage(values: readonly Float64Array[], fillRight: (state: number) => void, discount: number): boolean {
    let sound = true;
    // State 0 goes last, since on a barrier it takes the value of another.
    for (let state = states.length - 1; state >= 0; state--) {
      const [{ obstacle, span, workspace }, own] = [states[state], values[state]];
      fillRight(state);
      for (const end of [whole.first, whole.last])
        own[end] = Math.max(discount * own[end], obstacle?.[end] ?? -Infinity);
      if (state === 0) knock(contract, grid, values);
      sound = solveAbove(matrix, right, obstacle, span, workspace, own) && sound;
    }
    return sound;
  }

  return (values, from, to) => {
    const variance = model.vols[asset].meanVariance(from, to)(model.spots[asset]);
    const motion = { variance, drift: model.carry(asset, from, to) - variance / 2, rate: model.rate(from, to) };
    fillMatrix(matrix, nodes, motion, (FIRST_STAGE * (to - from)) / 2);
    states.forEach(({ earlier }, state) => earlier.set(values[state]));
    const discount = model.discount(from, to);
    const trapezoid = stage(values, (state) => mirror(matrix, values[state], right), discount ** FIRST_STAGE);
    const extrapolate = (state: number): void => {
      const [latest, { earlier }] = [values[state], states[state]];
      for (let node = 0; node < right.length; node++)
        right[node] = latest[node] + EXTRAPOLATION * (latest[node] - earlier[node]);
    };
    return stage(values, extrapolate, discount ** (1 - FIRST_STAGE)) && trapezoid;
  };
}

/** Gives state 0 its value on and beyond the barriers. An American holder may exercise just before a knock-out. */
export function knock(contract: Contract, { corridor, exerciseValues }: Grid, values: readonly Float64Array[]): void {
  if (contract.barriers.length === 0) return;
  const [{ value }, own, end] = [contract.barriers[0], values[0], exerciseValues.length - 1];
  const fill = (barrier: number, from: number, to: number): void => {
    if ("state" in value) own.set(values[value.state].subarray(from, to + 1), from);
    else
      own.fill(
        Math.max(value.amount, contract.exercise?.state === 0 ? exerciseValues[barrier] : -Infinity),
        from,
        to + 1,
      );
  };
  if (corridor.first > 0) fill(corridor.first, 0, corridor.first);
  if (corridor.last < end) fill(corridor.last, corridor.last, end);
}

/** I − span·L, by central differences. Where drift would make an entry change sign, just enough diffusion is added. */
function fillMatrix(
  { below, diagonal, above }: Tridiagonal,
  nodes: Float64Array,
  { variance, drift, rate }: Readonly<Record<"variance" | "drift" | "rate", number>>,
  span: number,
): void {
  for (let node = 1; node < nodes.length - 1; node++) {
    const back = nodes[node] - nodes[node - 1];
    const ahead = nodes[node + 1] - nodes[node];
    const diffusion = Math.max(variance, drift * ahead, -drift * back);
    below[node] = (-span * (diffusion - drift * ahead)) / (back * (back + ahead));
    above[node] = (-span * (diffusion + drift * back)) / (ahead * (back + ahead));
    diagonal[node] = 1 + span * rate - below[node] - above[node];
  }
}

/** out ← (2I − A)·values: the explicit half of the trapezoidal rule. */
function mirror({ below, diagonal, above }: Tridiagonal, values: Float64Array, out: Float64Array): void {
  for (let node = 1; node < values.length - 1; node++)
    out[node] = (2 - diagonal[node]) * values[node] - below[node] * values[node - 1] - above[node] * values[node + 1];
}

/** A batch of scenarios. The arrays may be longer than `count`. */
export interface Points {
  readonly count: number;
  /** `spots[asset][point]`. */
  readonly spots: readonly Float64Array[];
}

/**
 * One cell of an engine's grid: `cell[axis][asset]` is the change in that asset's log-spot over one step of the axis.
 * A contract averages its kinks and jumps over the cell, so that their place between nodes costs no accuracy.
 * An empty cell asks for exact values.
 */
export type Cell = readonly (readonly number[])[];

/** Writes one value per point into `out`. */
export type PointFunction = (points: Points, out: Float64Array) => void;

/**
 * Writes into `out` a state's value just before an event, from `after[state][point]`, every state's value just after
 * it. At maturity `after` is all zeros. `out` is never one of the arrays of `after`.
 */
export type Transition = (points: Points, after: readonly Float64Array[], state: number, out: Float64Array) => void;

/** All that a contract needs of a model. */
export interface Discounting {
  /** The value at `from` of one unit paid at `to`. */
  discount(from: number, to: number): number;
}

/** A date on which a contract pays, tests a level or may be exercised. */
export interface ContractEvent {
  readonly time: number;
  /** When the amounts that it decides are paid, if that is later. The transition discounts them to `time`. */
  readonly paymentTime?: number;
  /** The event on a grid with the given cell. */
  readonly on: (cell: Cell, discounting: Discounting) => Transition;
}

/** A continuously watched barrier. At and beyond it, state 0 is worth a fixed amount, or as much as another state. */
export interface ContinuousBarrier {
  readonly asset: number;
  readonly direction: "down" | "up";
  readonly level: number;
  readonly value: { readonly amount: number } | { readonly state: number };
}

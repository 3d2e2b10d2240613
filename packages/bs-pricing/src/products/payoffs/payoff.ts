import type { Shape } from "../../contract/contract";
import type { Cell, PointFunction, Points } from "../../contract/event";
import type { Level as OutlineLevel } from "../../contract/outline";

/** What an option pays, apart from when it may be exercised and from its barriers. */
export interface Payoff {
  /** What exercise pays, negative out of the money. */
  readonly exerciseValue: (cell: Cell) => PointFunction;
  /** What the holder receives at maturity. */
  readonly settlement: (cell: Cell) => PointFunction;
  /**
   * The greater of the exercise value and a continuation value, which the points hold as one more column. Only for an
   * exercise value that may jump, where the greater of two averages is not the average of the greater.
   */
  readonly choice?: (cell: Cell) => PointFunction;
  readonly shape: Shape;
  /** The settlement as data, if it is a call or a put on such a level. */
  readonly vanilla?: { readonly level: OutlineLevel; readonly type: "call" | "put"; readonly strike: number };
}

/** Writes the two non-negative legs of a call, which pays (long − short)⁺. */
export type Legs = (...batch: [...Parameters<PointFunction>, short: Float64Array]) => void;

/** A level made from the spots, less a strike. */
export interface Level {
  readonly legs: (cell: Cell) => Legs;
  /** The change in ln(long / short) over one cell, at each point. It is given the legs there. */
  readonly widths: (cell: Cell) => (points: Points, long: Float64Array, short: Float64Array, out: Float64Array) => void;
  readonly shape: (type: "call" | "put") => Omit<Shape, "nonnegative">;
}

/** The growth term `scale · S` for one asset. */
export function growthOf(asset: number, scale: number, assets: number): Shape["growth"][number] {
  return { scale, powers: Array.from({ length: assets }, (_, other) => (other === asset ? 1 : 0)) };
}

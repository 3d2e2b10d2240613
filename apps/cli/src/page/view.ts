import { canMove, type Dimension } from "./dimensions";

export const MEASURES = ["Price", "Delta", "Gamma", "Theta"] as const;

/** What a chart shows. A delta is in the `first` asset, and a gamma in the `first` and the `second`. */
export interface Quantity {
  readonly measure: (typeof MEASURES)[number];
  readonly first: number;
  readonly second: number;
}

/** A coordinate in every dimension. */
export type Scenario = readonly number[];

/** All that the reader has chosen. */
export interface View extends Quantity {
  /** The dimensions on the axes. There are none where too few can move. */
  readonly across?: number;
  readonly up?: number;
  readonly scenario: Scenario;
}

export function firstView(dimensions: readonly Dimension[]): View {
  const movable = [...dimensions.keys()].filter((place) => canMove(dimensions[place]));
  const [across, up] = movable[0] < dimensions.length - 1 ? movable : [];
  const asset = across ?? 0;
  return { measure: "Price", first: asset, second: asset, across, up, scenario: dimensions.map(({ today }) => today) };
}

/** The view with a change made. Giving one axis the other's dimension swaps them, unless that would put time across. */
export function changed(view: View, change: Partial<View>, dimensions: readonly Dimension[]): View {
  const next = { ...view, ...change };
  if (next.across === undefined || next.across !== next.up) return next;
  if (change.across !== undefined) return { ...next, up: view.across };
  const spare = dimensions.slice(0, -1).findIndex((dimension, place) => place !== next.up && canMove(dimension));
  if (view.up !== dimensions.length - 1) return { ...next, across: view.up };
  return spare < 0 ? view : { ...next, across: spare };
}

export function titleOf({ measure, first, second }: Quantity, dimensions: readonly Dimension[]): string {
  if (measure === "Price") return measure;
  if (measure === "Theta") return "Theta, a year";
  const assets = measure === "Delta" || first === second ? [first] : [first, second];
  return `${measure} in ${assets.map((asset) => dimensions[asset].name).join(" and ")}`;
}

import { describeSurface, type Surface } from "@fullgrid/bs-pricing";

/** Something that can be moved: an asset's spot, or the date. */
export interface Dimension {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly today: number;
  /** The only dates held. A coordinate is then a place in this list. */
  readonly dates?: readonly number[];
}

/** One for each asset, and then the date. */
export function dimensionsOf(surface: Surface): Dimension[] {
  const { spec, region } = surface;
  const assets = spec.market.names.map((name, asset) => ({
    name,
    lower: region.lower[asset],
    upper: region.upper[asset],
    today: spec.market.spots[asset],
  }));
  const { anyTime, times, maturity } = describeSurface(surface);
  const span = anyTime ? { upper: maturity } : { upper: times.length - 1, dates: times };
  return [...assets, { name: "Years on", lower: 0, today: 0, ...span }];
}

/** False for an asset without volatility, and for the date of a surface that holds only today. */
export function canMove({ lower, upper }: Dimension): boolean {
  return upper > lower;
}

/** The span of an axis in a chart, where each kept date is a band. */
export function extentOf({ lower, upper, dates }: Dimension): [number, number] {
  return dates ? [lower - 0.5, upper + 0.5] : [lower, upper];
}

/** The nearest coordinate at which the surface answers. */
export function snap({ lower, upper, dates }: Dimension, coordinate: number): number {
  return Math.min(upper, Math.max(lower, dates ? Math.round(coordinate) : coordinate));
}

/** `snap` to a round number, no coarser than a thousandth of the span: what a pointer or a slider means. */
export function snapRoughly(dimension: Dimension, coordinate: number): number {
  const step = 10 ** Math.floor(Math.log10((dimension.upper - dimension.lower) / 1000));
  return snap(dimension, Number((Math.round(coordinate / step) * step).toPrecision(15)));
}

/** The spot, or the years from today, that a coordinate stands for. */
export function valueAt({ dates }: Dimension, coordinate: number): number {
  return dates ? dates[coordinate] : coordinate;
}

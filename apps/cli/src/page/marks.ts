import type { ScaleOptions } from "@observablehq/plot";
import { type Dimension, extentOf, valueAt } from "./dimensions";

export const MARGINS = { marginLeft: 74, marginRight: 12, marginTop: 10, marginBottom: 40 };

const MOST_DATE_TICKS = 12;

export function formatTick(value: number): string {
  const rounded = Number(value.toPrecision(8));
  return (rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded)).replace("-", "−");
}

export function formatYears(years: number): string {
  return years === 0 ? "today" : `${Number(years.toPrecision(2))} y`;
}

export function axisOf(dimension: Dimension): ScaleOptions {
  const { name, dates } = dimension;
  const axis = { label: name, labelAnchor: "center", labelArrow: "none", domain: extentOf(dimension) } as const;
  if (!dates) return { ...axis, tickSpacing: 80, tickFormat: formatTick };
  const ticks = [...dates.keys()].filter((place) => place % Math.ceil(dates.length / MOST_DATE_TICKS) === 0);
  return {
    ...axis,
    ticks,
    tickFormat: (place: number) => formatTick(Number(valueAt(dimension, place).toPrecision(3))),
  };
}

/** The range of a scale, without a share of the values at each end. */
export function rangeOf(values: Float64Array, trimmedShare = 0): [number, number] {
  const sorted = values.toSorted();
  const trimmed = Math.floor(trimmedShare * sorted.length);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  // A constant is drawn as one, and not as its roundoff.
  return high - low > 1e-6 * size ? [low, high] : [low - 0.1 * size, high + 0.1 * size];
}

import { type Markish, plot, type ScaleOptions } from "@observablehq/plot";
import { formatPercent } from "../../print/numbers";
import { element } from "../dom";
import { formatTick } from "../marks";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Four fit across a laptop's screen, and one across a phone's. */
export const SMALL: Size = { width: 300, height: 180 };

const MARGINS = { marginLeft: 52, marginRight: 14, marginTop: 12, marginBottom: 36 };

/** Pixels between the ticks of the horizontal axis, enough for a spot of six digits. */
const TICK_SPACING = 75;

interface Figure {
  readonly title: string;
  /** Said faintly beside the title. */
  readonly remark?: string;
  readonly size: Size;
  readonly x: ScaleOptions;
  /** The lowest and the highest value to show. */
  readonly range: readonly [number, number];
  /** @defaultValue a percentage */
  readonly format?: (value: number) => string;
  readonly marks: readonly Markish[];
  /** The names of the lines, and their colours. */
  readonly series?: readonly (readonly [name: string, colour: string])[];
}

export const MOST_SERIES = 4;

export function seriesColour(series: number): string {
  return `var(--series-${series})`;
}

export const ACCENT = "var(--accent)";

/** The horizontal axis from today to the last of some times. */
export function yearsUntil(times: readonly { readonly time: number }[]): ScaleOptions {
  return { label: "Years", domain: [0, times[times.length - 1].time] };
}

/** A small chart with a caption. */
export function figure({
  title,
  remark,
  size,
  x,
  range,
  format = formatPercent,
  marks,
  series = [],
}: Figure): HTMLElement {
  const keys = series.map(([name, colour]) => element("span", { class: "key", style: `--series: ${colour}` }, name));
  return element(
    "figure",
    { style: `width: ${size.width}px` },
    element("figcaption", {}, title, remark && element("span", {}, remark)),
    plot({
      ...MARGINS,
      ...size,
      ariaLabel: title,
      x: { labelAnchor: "center", labelArrow: "none", tickSpacing: TICK_SPACING, tickFormat: formatTick, ...x },
      y: { domain: range, label: null, grid: true, nice: 4, ticks: 4, tickFormat: format },
      marks: [...marks],
    }),
    element("div", { class: "keys" }, ...keys),
  );
}

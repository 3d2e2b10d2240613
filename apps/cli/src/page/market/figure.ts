import { type Markish, plot, type ScaleOptions } from "@observablehq/plot";
import { formatPercent } from "../../print/numbers";
import { element } from "../dom";
import { formatTick } from "../marks";

/** Four fit across a laptop's screen, and one across a phone's. */
const SIZE = { width: 300, height: 180, marginLeft: 46, marginRight: 10, marginTop: 12, marginBottom: 36 };

interface Figure {
  readonly title: string;
  readonly x: ScaleOptions;
  /** The lowest and the highest rate or vol to show. */
  readonly range: readonly [number, number];
  readonly marks: readonly Markish[];
  /** The names of the lines, which have the colours of `seriesColour`. */
  readonly series?: readonly string[];
}

export const MOST_SERIES = 4;

export function seriesColour(series: number): string {
  return `var(--series-${series})`;
}

/** A small chart of a rate or a vol. */
export function figure({ title, x, range, marks, series = [] }: Figure): HTMLElement {
  const keys = series.map((name, at) =>
    element("span", { class: "key", style: `--series: ${seriesColour(at)}` }, name),
  );
  return element(
    "figure",
    {},
    element("figcaption", {}, title),
    plot({
      ...SIZE,
      ariaLabel: title,
      x: { labelAnchor: "center", labelArrow: "none", ticks: 3, tickFormat: formatTick, ...x },
      y: { domain: range, grid: true, nice: true, ticks: 4, tickFormat: formatPercent },
      marks: [...marks],
    }),
    element("div", { class: "keys", style: `max-width: ${SIZE.width}px` }, ...keys),
  );
}

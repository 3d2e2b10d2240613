import type { AssetSummary, CurvePoint, DatedTime } from "@fullgrid/bs-pricing";
import { dot, line } from "@observablehq/plot";
import { formatPercent } from "../../print/numbers";
import { formatWhen } from "../../print/times";
import { rangeOf } from "../marks";
import { ACCENT, figure, seriesColour, type Size, yearsUntil } from "./figure";

/** A rate or a vol up to a time, and its forward value since the time before. */
interface Term extends DatedTime {
  readonly mean: number;
  readonly forward: number;
}

type Names = readonly [mean: string, forward: string];

/** Values to each time as dots, over the steps of the forward values that they imply. */
function termFigure(title: string, terms: readonly Term[], [mean, forward]: Names, size: Size): HTMLElement {
  const steps = [{ ...terms[0], time: 0 }, ...terms];
  const tip = (term: Term): string => `${formatWhen(term)}: ${formatPercent(term.mean)}`;
  return figure({
    title,
    size,
    x: yearsUntil(terms),
    range: rangeOf(Float64Array.from(terms.flatMap((term) => [term.mean, term.forward]))),
    marks: [
      line(steps, { x: "time", y: "forward", curve: "step-before", stroke: seriesColour(0), className: "steps" }),
      line(steps, { x: "time", y: "mean", stroke: ACCENT, strokeWidth: 1.75 }),
      dot(terms, { x: "time", y: "mean", fill: ACCENT, title: tip, className: "points" }),
    ],
    series: [
      [mean, ACCENT],
      [forward, seriesColour(0)],
    ],
  });
}

export function curveFigure(title: string, curve: readonly CurvePoint[], size: Size): HTMLElement {
  const terms = curve.map((point) => ({ ...point, mean: point.zeroRate, forward: point.forwardRate }));
  return termFigure(title, terms, ["Zero rate", "Forward rate"], size);
}

/** The chart of an asset's term structure of vol, if it has one. */
export function volTermFigure(title: string, { vols }: AssetSummary, size: Size): HTMLElement | undefined {
  if (vols.kind !== "term structure") return undefined;
  const terms = vols.expiries.map((expiry) => ({ ...expiry, mean: expiry.implied, forward: expiry.forwardVol }));
  return termFigure(title, terms, ["Implied vol", "Forward vol"], size);
}

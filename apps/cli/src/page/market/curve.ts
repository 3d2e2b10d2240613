import type { Curve } from "@fullgrid/bs-pricing";
import { dot, line } from "@observablehq/plot";
import { formatPercent } from "../../print/numbers";
import { formatYears, rangeOf } from "../marks";
import { figure } from "./figure";

/** A curve's zero rates at its pillars. */
export function curveFigure(curve: Curve): HTMLElement {
  const { times } = curve;
  const rates =
    "zeroRates" in curve ? curve.zeroRates : curve.discountFactors.map((factor, at) => -Math.log(factor) / times[at]);
  const pillars = times.map((time, at): [number, number] => [time, rates[at]]);
  const title = ([time, rate]: [number, number]): string => `${formatYears(time)}: ${formatPercent(rate)}`;
  return figure({
    title: "Zero rates",
    x: { label: "Years", domain: [0, times[times.length - 1]] },
    range: rangeOf(Float64Array.from(rates)),
    marks: [line(pillars, { stroke: "var(--accent)" }), dot(pillars, { fill: "var(--accent)", title })],
  });
}

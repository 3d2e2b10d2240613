import type { AssetSummary, ForwardPoint } from "@fullgrid/bs-pricing";
import { dot, line } from "@observablehq/plot";
import { byTime, formatWhen } from "../../print/times";
import { formatNumber } from "../../print/numbers";
import { formatTick, rangeOf } from "../marks";
import { ACCENT, figure, seriesColour, type Size, yearsUntil } from "./figure";

/** An asset's forwards, which drop on each ex-date. A quanto's are drawn in both measures where both are known. */
export function forwardFigure(title: string, { spot, forwards, cash, quanto }: AssetSummary, size: Size): HTMLElement {
  const paidOn = byTime(cash);
  const pathOf = (key: "forward" | "quantoForward"): [time: number, forward: number][] => [
    [0, spot],
    ...forwards.flatMap((point): [number, number][] => {
      const [after, amount] = [point[key], paidOn(point.time)?.amount];
      // A dividend that empties the forward was paid only in part.
      const before = after && amount ? [after + amount] : [];
      return after === undefined ? [] : [...before, after].map((forward) => [point.time, forward]);
    }),
  ];
  const [own, payment] = [pathOf("forward"), pathOf("quantoForward")];
  const tip = (point: ForwardPoint): string => `${formatWhen(point)}: ${formatNumber(point.forward, 6)}`;
  const measures = [
    ["Own currency's measure", ACCENT],
    ["Payment currency's", seriesColour(0)],
  ] as const;
  return figure({
    title,
    size,
    x: yearsUntil(forwards),
    range: rangeOf(Float64Array.from([...own, ...payment], ([, forward]) => forward)),
    format: formatTick,
    marks: [
      payment.length > 1 ? line(payment, { stroke: seriesColour(0), strokeWidth: 1.75, className: "quanto" }) : null,
      line(own, { stroke: ACCENT, strokeWidth: 1.75 }),
      dot(forwards, { x: "time", y: "forward", r: 2.5, fill: ACCENT, title: tip, className: "points" }),
    ],
    series: quanto ? measures.slice(0, payment.length > 1 ? 2 : 1) : [],
  });
}

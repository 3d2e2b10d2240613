import type { ArbitrageQuote, SmileQuote, SmilesSummary } from "@fullgrid/bs-pricing";
import { dot, line, ruleX } from "@observablehq/plot";
import { formatFitted, formatFixedPercent, formatVolPoints } from "../../print/market";
import { formatInput } from "../../print/numbers";
import { formatWhen } from "../../print/times";
import { rangeOf } from "../marks";
import { ACCENT, figure, type Size } from "./figure";

/** One chart per expiry: the fit as a line through its vols at the quoted strikes, and the quotes as dots. */
export function smileFigures({ expiries, arbitrage }: SmilesSummary, size: Size): HTMLElement[] {
  const vols = expiries.flatMap(({ quotes }) => quotes.flatMap(({ quoted, fitted }) => [quoted, fitted ?? quoted]));
  const range = rangeOf(Float64Array.from(vols));
  return expiries.map((expiry) => {
    const { time, forward, quotes, rmsMiss, worstMiss } = expiry;
    const faults = arbitrage.filter((quote) => quote.time === time);
    const tip = (quote: SmileQuote): string =>
      `${formatInput(quote.strike)}: quoted ${formatFixedPercent(quote.quoted)}, fit ${formatFitted(quote)}`;
    const place = { x: "strike", y: "quoted" };
    return figure({
      title: formatWhen(expiry),
      remark: `rms ${formatVolPoints(rmsMiss)}, worst ${formatVolPoints(worstMiss)}`,
      size,
      x: {
        label: "Strike",
        inset: 6,
        domain: rangeOf(Float64Array.of(forward, ...quotes.map(({ strike }) => strike))),
      },
      range,
      marks: [
        ruleX([forward], { strokeOpacity: 0.2 }),
        line(quotes, {
          x: "strike",
          y: "fitted",
          curve: "monotone-x",
          stroke: ACCENT,
          strokeWidth: 2,
          className: "fit",
        }),
        dot(quotes, {
          ...place,
          r: 2.75,
          fill: "var(--card)",
          stroke: "var(--ink)",
          strokeWidth: 1.25,
          title: tip,
          className: "quotes",
        }),
        dot(faults, {
          ...place,
          r: 4.5,
          fill: "var(--exercise)",
          title: (quote: ArbitrageQuote) => `${tip(quote)}; ${quote.kind} arbitrage`,
          className: "faults",
        }),
      ],
    });
  });
}

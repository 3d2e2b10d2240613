import type { Market } from "@fullgrid/bs-pricing";
import { formatInput, formatPercent } from "../../print/numbers";
import { element } from "../dom";

/** How much of the accent colour a correlation of ±1 gets, in percent. Text stays readable on it. */
const DEEPEST_TINT = 30;

/** One row per asset: its spot, vol and dividend yield, and its row of the correlation matrix. */
export function assetTable({ names, spots, vols, dividends, correlation }: Market): HTMLElement {
  const others = names.length > 1 ? names : [];
  const heads = ["Asset", "Spot", "Vol", "Dividend yield"];
  const groups = [
    element("th", { colspan: `${heads.length}` }),
    element("th", { colspan: `${others.length}` }, "Correlation"),
  ];
  const rowOf = (name: string, asset: number): HTMLElement => {
    const vol = vols[asset];
    const cells = [
      formatInput(spots[asset]),
      typeof vol === "number" ? formatPercent(vol) : "local",
      formatPercent(dividends[asset]),
    ];
    return element(
      "tr",
      {},
      element("th", { scope: "row", title: name }, name),
      ...cells.map((text) => element("td", {}, text)),
      ...others.map((_, other) => correlationCell(correlation[asset][other])),
    );
  };
  return element(
    "table",
    {},
    element(
      "thead",
      {},
      others.length > 0 ? element("tr", {}, ...groups) : undefined,
      element("tr", {}, ...[...heads, ...others].map((text) => element("th", { scope: "col", title: text }, text))),
    ),
    element("tbody", {}, ...names.map(rowOf)),
  );
}

function correlationCell(correlation: number): HTMLElement {
  const tint = `var(${correlation < 0 ? "--exercise" : "--accent"}) ${DEEPEST_TINT * Math.abs(correlation)}%`;
  const style = `background: color-mix(in srgb, ${tint}, transparent)`;
  return element("td", { style }, formatInput(Number(correlation.toFixed(4))));
}

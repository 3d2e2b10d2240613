import type { MarketSummary } from "@fullgrid/bs-pricing";
import { termColumns } from "../../print/market";
import { formatInput } from "../../print/numbers";
import { element } from "../dom";

/** How much of the accent colour a correlation of ±1 gets, in percent. Text stays readable on it. */
const DEEPEST_TINT = 30;

/** One row per asset: its spot, vols, dividends and quanto terms, and its row of the correlation matrix. */
export function assetTable({ assets, correlation }: Pick<MarketSummary, "assets" | "correlation">): HTMLElement {
  const [matrix, terms] = [correlation?.matrix, termColumns(assets)];
  const others = matrix ? assets.map(({ name }) => name) : [];
  const heads = ["Asset", "Spot", ...terms.map(({ title }) => title)];
  const groups = [
    element("th", { colspan: `${heads.length}` }),
    element("th", { colspan: `${others.length}` }, "Correlation"),
  ];
  const rows = assets.map(({ name, spot }, asset) =>
    element(
      "tr",
      {},
      element("th", { scope: "row", title: name }, name),
      element("td", {}, formatInput(spot)),
      ...terms.map(({ cells }) => element("td", {}, cells[asset])),
      ...(matrix ? others.map((_, other) => correlationCell(matrix[asset][other])) : []),
    ),
  );
  const table = element(
    "table",
    {},
    element(
      "thead",
      {},
      matrix && element("tr", {}, ...groups),
      element("tr", {}, ...[...heads, ...others].map((text) => element("th", { scope: "col", title: text }, text))),
    ),
    element("tbody", {}, ...rows),
  );
  return element("div", { class: "assets" }, table);
}

function correlationCell(correlation: number): HTMLElement {
  const tint = `var(${correlation < 0 ? "--exercise" : "--accent"}) ${DEEPEST_TINT * Math.abs(correlation)}%`;
  const style = `background: color-mix(in srgb, ${tint}, transparent)`;
  return element("td", { style }, formatInput(Number(correlation.toFixed(4))));
}

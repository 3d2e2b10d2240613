import type { AssetSummary, MarketSummary, SmilesSummary } from "@fullgrid/bs-pricing";
import { card, element, key } from "../dom";
import { curveFigure, volTermFigure } from "./curve";
import { type Size, SMALL } from "./figure";
import { forwardFigure } from "./forwards";
import { skewFigures } from "./skew";
import { smileFigures } from "./smiles";

/** In pixels, as the styles have them: a card's padding and border, and the gap between two figures. */
const [CARD_SIDES, GAP] = [34, 28];

/** The narrowest chart whose caption fits on one line. */
const LEAST_WIDTH = 270;

/** A lone smile would otherwise be a thin strip across the page. */
const MOST_WIDTH = 620;

/** The cards with an asset's charts, for a column of some width. */
export function assetCharts(asset: AssetSummary, market: MarketSummary, width: number): HTMLElement[] {
  const { vols } = asset;
  const charts = overviewCharts(asset, market);
  const size = sizeFor(charts.length, width, 1.25 * SMALL.height);
  const overview = element("div", { class: "figures" }, ...charts.map((chart) => chart(size)));
  return [
    element("section", { id: "overview", class: "card" }, overview),
    ...(vols.kind === "smiles" ? [smilesCard(vols, width)] : []),
  ];
}

type Chart = (size: Size) => HTMLElement | undefined;

function overviewCharts(asset: AssetSummary, { rate, curve }: MarketSummary): Chart[] {
  const { spot, vols, quanto, yield: yields } = asset;
  const charts: Chart[] = [];
  if ("localVol" in vols) {
    const title = vols.kind === "smiles" ? "Fitted local vol" : "Local vol";
    const skew = { title, spot, vols, spots: [] };
    charts.push((size) => skewFigures([skew], Infinity, size)[0]);
  }
  if (vols.kind === "term structure") charts.push((size) => volTermFigure("Vols", asset, size));
  charts.push((size) => forwardFigure("Forwards", asset, size));
  const curves = { Rates: rate ?? curve, "Rates of its own currency": quanto?.rate, "Dividend yields": yields };
  for (const [title, points] of Object.entries(curves)) {
    if (typeof points === "object") charts.push((size) => curveFigure(title, points, size));
  }
  return charts;
}

function smilesCard(smiles: SmilesSummary, width: number): HTMLElement {
  const remark = `${smiles.converged ? "" : "THE FIT DID NOT CONVERGE. "}Misses are in vol points. The upright line is the forward.`;
  const heading = [
    element("h2", {}, "Smiles"),
    element("span", { class: "remark" }, remark),
    key("quote", "Quote"),
    key("fit", "Fit"),
    smiles.arbitrage.length > 0 ? key("arbitrage", "Allows arbitrage") : undefined,
  ];
  const figures = smileFigures(smiles, sizeFor(smiles.expiries.length, width, SMALL.height));
  return card("smiles", heading, element("div", { class: "figures" }, ...figures));
}

/** The size at which some charts fill a card in rows of about equal length. */
function sizeFor(charts: number, cardWidth: number, height: number): Size {
  const room = cardWidth - CARD_SIDES + GAP;
  const rows = Math.ceil(charts / Math.max(1, Math.floor(room / (LEAST_WIDTH + GAP))));
  return { width: Math.min(Math.floor(room / Math.ceil(charts / rows)) - GAP, MOST_WIDTH), height };
}

// The script of the page that `fullgrid market` writes.
import type { MarketSummary } from "@fullgrid/bs-pricing";
import { correlationInWords, fitsInWords, marketTitle } from "../../print/market";
import { count, formatPercent, grouped } from "../../print/numbers";
import { formatWhen } from "../../print/times";
import { card, element } from "../dom";
import { embeddedData, failureAlert } from "../start";
import { assetFacts, assetLists } from "./asset-cards";
import { assetCharts } from "./asset-charts";
import { assetTable } from "./asset-table";

/** More warnings than this would push the charts off the screen, so they start folded. */
const MOST_OPEN_WARNINGS = 3;

/** Beyond these a table is slow to lay out and no longer read. The choice of asset still has them all. */
const MOST_ROWS = 200;
const LARGEST_MATRIX = 40;

function header(market: MarketSummary): HTMLElement {
  const { maturity, rate, assets, warnings } = market;
  const fits = fitsInWords(assets);
  const facts = [
    maturity && `Maturity ${formatWhen(maturity)}`,
    rate !== undefined && `Rate ${formatPercent(rate)}`,
    fits && `Smiles: ${fits}`,
  ];
  const folded = element(
    "details",
    warnings.length <= MOST_OPEN_WARNINGS ? { open: "" } : {},
    element("summary", {}, count(warnings.length, "warning")),
    element("div", {}, ...warnings.map((warning) => element("div", { role: "alert" }, warning))),
  );
  return element(
    "header",
    {},
    element("h1", {}, marketTitle(market)),
    element("p", {}, facts.filter(Boolean).join(" · ")),
    warnings.length > 0 ? folded : undefined,
  );
}

function allAssets({ assets, correlation }: MarketSummary): HTMLElement {
  const remarks = [
    assets.length > MOST_ROWS && `the first ${MOST_ROWS} of ${grouped(assets.length)}`,
    correlation && `correlation ${correlationInWords(correlation)}`,
  ];
  return card(
    "market",
    [element("h2", {}, "Assets"), element("span", {}, remarks.filter(Boolean).join(" · "))],
    assetTable({ assets: assets.slice(0, MOST_ROWS), ...(assets.length <= LARGEST_MATRIX && { correlation }) }),
  );
}

const failure = failureAlert();
const market: MarketSummary = JSON.parse(new TextDecoder().decode(embeddedData()));
const choice = element("select", { name: "asset" }, ...market.assets.map(({ name }) => element("option", {}, name)));
const facts = element("div", { class: "column" });
const chosen = element(
  "section",
  { id: "asset", class: "card" },
  element("div", { class: "choices" }, element("label", {}, "Asset", choice)),
  facts,
);
const [side, charts] = [element("div", { class: "column" }, chosen), element("div", { class: "column" })];
document.body.append(header(market), failure, element("main", { class: "sheet" }, side, charts));
if (market.assets.length > 1) document.body.append(allAssets(market));

function draw(): void {
  const asset = market.assets[choice.selectedIndex];
  facts.replaceChildren(...assetFacts(asset));
  // The choice stays in place, so that it keeps the keyboard's focus.
  while (chosen.nextSibling) chosen.nextSibling.remove();
  side.append(...assetLists(asset));
  charts.replaceChildren(...assetCharts(asset, market, charts.clientWidth));
  failure.hidden = true;
}

choice.addEventListener("change", draw);
window.addEventListener("resize", draw);
draw();

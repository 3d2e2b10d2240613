import type { AssetSummary, SmilesSummary } from "@fullgrid/bs-pricing";
import { formatFitted, formatFixedPercent, measureNote, termFacts } from "../../print/market";
import { formatInput } from "../../print/numbers";
import { formatWhen } from "../../print/times";
import { card, element } from "../dom";

export function assetFacts(asset: AssetSummary): HTMLElement[] {
  const facts = [["Spot", formatInput(asset.spot)], ...termFacts(asset)].flatMap(([label, value]) =>
    value === undefined ? [] : [element("dt", {}, label), element("dd", {}, value)],
  );
  const note = measureNote(asset);
  return [element("dl", {}, ...facts), ...(note ? [element("p", { class: "remark" }, note)] : [])];
}

/** The lists that a chart cannot give exactly: the quotes that allow arbitrage, and the cash dividends. */
export function assetLists({ vols, cash }: AssetSummary): HTMLElement[] {
  const dividends = cash.map((paid) => [formatWhen(paid), formatInput(paid.amount)]);
  return [
    ...(vols.kind === "smiles" ? arbitrageList(vols) : []),
    ...listCard("cash", "Cash dividends", ["Ex-date", "Amount"], dividends),
  ];
}

function arbitrageList({ arbitrage }: SmilesSummary): HTMLElement[] {
  const rows = arbitrage.map((quote) => [
    `${formatWhen(quote)}\n${quote.kind}`,
    formatInput(Number(quote.strike.toPrecision(6))),
    formatFixedPercent(quote.quoted),
    formatFitted(quote),
  ]);
  return listCard("arbitrage", "Quotes that allow arbitrage", ["Expiry", "Strike", "Quoted", "Fitted"], rows);
}

function listCard(id: string, title: string, heads: readonly string[], rows: readonly string[][]): HTMLElement[] {
  if (rows.length === 0) return [];
  const rowOf = ([first, ...cells]: readonly string[]): HTMLElement =>
    element("tr", {}, element("th", { scope: "row" }, first), ...cells.map((text) => element("td", {}, text)));
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)))),
    element("tbody", {}, ...rows.map(rowOf)),
  );
  return [card(id, [element("h2", {}, title)], element("div", { class: "rows" }, table))];
}

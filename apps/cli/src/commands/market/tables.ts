import type { MarketSummary } from "@fullgrid/bs-pricing";
import { correlationInWords, fitsInWords, marketTitle, termColumns } from "../../print/market";
import { count, formatPercent } from "../../print/numbers";
import { facts, table } from "../../print/table";
import { formatWhen } from "../../print/times";
import { assetColumns, pairTable } from "../../print/valuation";
import { assetTables, curveTable } from "./asset-tables";

/** Each asset's own tables take up to a screen, so more assets than this get a row each. */
const MOST_IN_FULL = 12;

/** About a screen of those rows. */
const MOST_ROWS = 40;

export function marketTables(summary: MarketSummary): string[] {
  const { maturity, rate, curve, assets, correlation } = summary;
  const inFull = assets.length <= MOST_IN_FULL;
  const matrix = inFull ? correlation?.matrix : undefined;
  const names = assets.map(({ name }) => name);
  return [
    marketTitle(summary),
    facts([
      ["Maturity", maturity && formatWhen(maturity)],
      ["Rate", rate === undefined ? undefined : formatPercent(rate)],
      ["Smiles", fitsInWords(assets)],
      [
        "Correlation",
        assets.length === 1 || matrix ? undefined : correlation ? correlationInWords(correlation) : "none read",
      ],
    ]),
    curveTable(curve),
    ...(inFull ? assets.flatMap(assetTables) : overview(summary)),
    matrix ? pairTable("Correlation", names, matrix) : "",
  ];
}

function overview({ assets }: MarketSummary): string[] {
  const listed = assets.slice(0, MOST_ROWS);
  const [names, spots] = [listed.map(({ name }) => name), listed.map(({ spot }) => spot)];
  const more = assets.length > MOST_ROWS ? `… and ${count(assets.length - MOST_ROWS, "more asset")}. ` : "";
  return [
    table([...assetColumns(names, spots), ...termColumns(listed)]),
    `${more}For forwards and fits, pick up to ${MOST_IN_FULL} with --assets, or pass --json or --out.`,
  ];
}

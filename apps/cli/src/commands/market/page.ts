import type { MarketSummary } from "@fullgrid/bs-pricing";
import { MEGABYTE } from "../../io/source";
import { marketTitle } from "../../print/market";
import { grouped } from "../../print/numbers";
import { pageOf } from "../plot/document";

/** A page with this much JSON opens in a few seconds. It holds 5,000 flat vols, or some hundreds of smiles. */
const MOST_BYTES = 20 * MEGABYTE;

/** The page of a market, with as many of its assets as a browser can open at once. */
export function marketPage(summary: MarketSummary): { html: string; warnings: string[] } {
  const { assets } = summary;
  let bytes = 0;
  const over = assets.findIndex((asset, at) => (bytes += JSON.stringify(asset).length) > MOST_BYTES && at > 0);
  const warnings =
    over < 0
      ? []
      : [`The page draws the first ${grouped(over)} of ${grouped(assets.length)} assets. Pick others with --assets.`];
  const drawn = {
    ...summary,
    assets: over < 0 ? assets : assets.slice(0, over),
    warnings: [...warnings, ...summary.warnings],
  };
  const data = Buffer.from(JSON.stringify(drawn));
  return { html: pageOf({ title: marketTitle(drawn), data, script: "market-page.js" }), warnings };
}

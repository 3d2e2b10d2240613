// A market in words, for the terminal and the pages alike.
import type {
  AssetSummary,
  CorrelationSummary,
  CurvePoint,
  MarketSummary,
  SmileQuote,
  VolsSummary,
} from "@fullgrid/bs-pricing";
import { count, formatInput, formatPercent, grouped } from "./numbers";
import { type Column, type Fact, textColumn } from "./table";

export function marketTitle({ date, assets, marketSize }: MarketSummary): string {
  const shown = assets.length < marketSize ? `${grouped(assets.length)} of ` : "";
  return `Market${date ? ` of ${date}` : ""}, ${shown}${count(marketSize, "asset")}`;
}

/** A difference of vols, such as "0.025" for 0.00025. */
export function formatVolPoints(difference: number): string {
  return (100 * difference).toFixed(3).replace(/^-(?=[0.]*$)/, "");
}

/** A rate or a vol that was computed, and so has no last digit of its own. */
export function formatFixedPercent(share: number, decimals = 2): string {
  return `${(100 * share).toFixed(decimals).replace(/^-(?=[0.]*$)/, "")}%`;
}

export function formatFitted({ fitted }: SmileQuote): string {
  return fitted === null ? "left out" : formatFixedPercent(fitted);
}

function rangeInWords(shares: readonly number[]): string {
  const [lowest, highest] = [Math.min, Math.max].map((pick) => formatPercent(Number(pick(...shares).toFixed(4))));
  return lowest === highest ? lowest : `${lowest} to ${highest}`;
}

function rateInWords(rate: number | readonly CurvePoint[]): string {
  return typeof rate === "number" ? formatPercent(rate) : `curve ${rangeInWords(rate.map((at) => at.zeroRate))}`;
}

function volsInWords(vols: VolsSummary): string {
  switch (vols.kind) {
    case "flat":
      return formatPercent(vols.vol);
    case "term structure":
      return `term structure, ${rangeInWords(vols.expiries.map(({ implied }) => implied))}`;
    case "table":
      return `local, ${rangeInWords([vols.lowest, vols.highest])}`;
    case "smiles":
      return count(vols.expiries.length, "smile");
  }
}

function yieldInWords({ yield: rate, yieldIsImplied }: AssetSummary): string {
  if (!yieldIsImplied || typeof rate === "number") return rateInWords(rate);
  return `${rangeInWords(rate.map((at) => at.zeroRate))}, from forwards`;
}

function cashInWords({ cash, dividendModel }: AssetSummary): string | undefined {
  return cash.length === 0 ? undefined : `${count(cash.length, "date")}, ${dividendModel} model`;
}

function quantoInWords({ quanto }: AssetSummary): string | undefined {
  if (!quanto) return undefined;
  const { rate, fxVol, correlation } = quanto;
  return `rate ${rateInWords(rate)}, FX vol ${formatPercent(fxVol)}, correlation ${formatInput(correlation)}`;
}

/** An asset's vols, dividends and quanto terms, each in a few words. */
export function termFacts(asset: AssetSummary): Fact[] {
  return [
    ["Vol", volsInWords(asset.vols)],
    ["Dividend yield", yieldInWords(asset)],
    ["Cash dividends", cashInWords(asset)],
    ["Quanto", quantoInWords(asset)],
  ];
}

/** The same as columns, without those that no asset has. */
export function termColumns(assets: readonly AssetSummary[]): Column[] {
  const rows = assets.map(termFacts);
  return rows[0]
    .map(([title], at) =>
      textColumn(
        title,
        rows.map((row) => row[at][1] ?? ""),
      ),
    )
    .filter(({ cells }) => cells.some(Boolean));
}

/** In which measure a quanto's forwards are. */
export function measureNote({ quanto, forwards }: AssetSummary): string | undefined {
  if (!quanto) return undefined;
  const own = "Forwards are in the measure of the asset's own currency";
  return forwards[0].quantoForward === undefined
    ? `${own}. In the payment currency's, its drift changes by −correlation × FX vol × the spot's vol.`
    : `${own}, and quanto forwards in that of the payment currency.`;
}

export function correlationInWords({ lowest, highest, mean, checked }: CorrelationSummary): string {
  const [low, high, average] = [lowest.value, highest.value, mean].map((rho) => formatInput(Number(rho.toFixed(4))));
  const range =
    low === high
      ? `${low} for every pair`
      : `from ${low} (${lowest.assets.join(" with ")}) to ${high} (${highest.assets.join(" with ")}), mean ${average}`;
  return checked ? range : `${range}; not checked for positive semidefiniteness`;
}

/** How all the smiles were fitted, in one line. */
export function fitsInWords(assets: readonly AssetSummary[]): string | undefined {
  const fits = assets.flatMap(({ name, vols }) => (vols.kind === "smiles" ? [{ name, ...vols }] : []));
  if (fits.length === 0) return undefined;
  const worst = fits.reduce((most, fit) => (fit.worstMiss > most.worstMiss ? fit : most));
  const arbitrage = fits.reduce((sum, fit) => sum + fit.arbitrage.length, 0);
  const failed = fits.filter(({ converged }) => !converged).length;
  return [
    `worst miss ${formatVolPoints(worst.worstMiss)} vol points${assets.length > 1 ? ` (${worst.name})` : ""}`,
    arbitrage === 0 ? "no quote allows arbitrage" : `arbitrage in ${count(arbitrage, "quote")}`,
    ...(failed > 0 ? [`${count(failed, "fit")} NOT CONVERGED`] : []),
  ].join(", ");
}

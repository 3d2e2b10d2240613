import type { AssetSummary, CurvePoint, ForwardPoint, SmilesSummary, VolsSummary } from "@fullgrid/bs-pricing";
import { formatFitted, formatFixedPercent, formatVolPoints, measureNote, termFacts } from "../../print/market";
import { count, formatInput, formatLike } from "../../print/numbers";
import { type Column, facts, table } from "../../print/table";
import { byTime, timeColumns } from "../../print/times";

/** To a hundredth of a basis point. */
function formatRate(rate: number): string {
  return formatFixedPercent(rate, 4);
}

function column<Row>(title: string, rows: readonly Row[], cell: (row: Row) => string): Column {
  return { title, cells: rows.map(cell) };
}

export function curveTable(curve: readonly CurvePoint[], title = "Zero rate"): string {
  return table([
    ...timeColumns(curve),
    column(title, curve, ({ zeroRate }) => formatRate(zeroRate)),
    column("Discount factor", curve, ({ discountFactor }) => discountFactor.toFixed(6)),
    column("Forward rate", curve, ({ forwardRate }) => formatRate(forwardRate)),
  ]);
}

/** All that was read of one asset, under its name. */
export function assetTables(asset: AssetSummary): string[] {
  const { name, spot, quanto, vols } = asset;
  return [
    `${name}\n${facts([["Spot", formatInput(spot)], ...termFacts(asset)])}`,
    typeof quanto?.rate === "object" ? curveTable(quanto.rate, "Own zero rate") : "",
    [forwardTable(asset), measureNote(asset)?.replace(". ", ".\n")].filter(Boolean).join("\n"),
    ...volTables(vols),
  ];
}

function forwardTable({ spot, forwards, cash, yield: yields }: AssetSummary): string {
  const format = formatLike([spot], 6);
  const [yieldAt, paidOn] = [byTime(typeof yields === "number" ? [] : yields), byTime(cash)];
  const sparse = (title: string, valueOf: (point: ForwardPoint) => number | undefined, shown: typeof format): Column =>
    column(title, forwards.map(valueOf), (value) => (value === undefined ? "" : shown(value)));
  const columns = [
    sparse("Forward", ({ forward }) => forward, format),
    sparse("Quanto forward", ({ quantoForward }) => quantoForward, format),
    sparse("Yield", ({ time }) => yieldAt(time)?.zeroRate, formatRate),
    sparse("Cash dividend", ({ time }) => paidOn(time)?.amount, formatInput),
  ];
  return table([...timeColumns(forwards), ...columns.filter(({ cells }) => cells.some(Boolean))]);
}

function volTables(vols: VolsSummary): string[] {
  if (vols.kind === "smiles") return [fitTable(vols), arbitrageTable(vols)];
  if (vols.kind !== "term structure") return [];
  const { expiries } = vols;
  return [
    table([
      ...timeColumns(expiries, "Expiry"),
      column("Implied vol", expiries, ({ implied }) => formatFixedPercent(implied)),
      column("Forward vol", expiries, ({ forwardVol }) => formatFixedPercent(forwardVol)),
    ]),
  ];
}

function fitTable({ expiries, converged }: SmilesSummary): string {
  const leftOut = expiries.flatMap(({ quotes }) => quotes).filter(({ fitted }) => fitted === null).length;
  const fits = table([
    ...timeColumns(expiries, "Expiry"),
    column("Quotes", expiries, ({ quotes }) => String(quotes.length)),
    column("Strikes from", expiries, ({ quotes }) => formatInput(quotes[0].strike)),
    column("to", expiries, ({ quotes }) => formatInput(quotes[quotes.length - 1].strike)),
    column("RMS miss", expiries, ({ rmsMiss }) => formatVolPoints(rmsMiss)),
    column("Worst miss", expiries, ({ worstMiss }) => formatVolPoints(worstMiss)),
  ]);
  return [
    fits,
    "Misses are in vol points.",
    ...(leftOut > 0
      ? [`The fit leaves out ${count(leftOut, "quote")}, too far out for a price to depend on the vol.`]
      : []),
    ...(converged ? [] : ["THE FIT DID NOT CONVERGE."]),
  ].join("\n");
}

function arbitrageTable({ arbitrage }: SmilesSummary): string {
  if (arbitrage.length === 0) return "";
  const quotes = table([
    ...timeColumns(arbitrage, "Expiry"),
    column("Strike", arbitrage, ({ strike }) => formatInput(strike)),
    { ...column("Kind", arbitrage, ({ kind }) => kind), alignLeft: true },
    column("Quoted", arbitrage, ({ quoted }) => formatFixedPercent(quoted)),
    column("Fitted", arbitrage, formatFitted),
  ]);
  return `Arbitrage in ${count(arbitrage.length, "quote")}:\n${quotes}`;
}

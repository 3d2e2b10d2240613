import type { PointValue, PriceResult, ValidSpec } from "@fullgrid/bs-pricing";
import { count, formatError, formatInput, formatNumber, formatPrice, formatSeconds } from "./numbers";
import { type Column, type Fact, facts, matrixTable, numberColumn, table, textColumn } from "./table";

/** Beyond this many assets a matrix fills screens, and is left to --json. */
const LARGEST_MATRIX = 12;

/** Such as "American basket put on 5 assets, strike 57, 1 year". */
export function headline({ market, contract }: ValidSpec): string {
  const assets = market.names.length === 1 ? market.names[0] : count(market.names.length, "asset");
  const life = (years: number): string => `${Number(years.toPrecision(4))} ${years === 1 ? "year" : "years"}`;
  if (contract.payoff === "autocallable") {
    const { notional, observationTimes: times } = contract;
    const dates = `${count(times.length, "observation")} in ${life(times[times.length - 1])}`;
    return `Worst-of autocallable on ${assets}, notional ${formatInput(notional)}, ${dates}`;
  }
  if (!("strike" in contract)) return `Custom payoff on ${assets}, ${life(contract.maturity)}`;
  const style = contract.exercise[0].toUpperCase() + contract.exercise.slice(1);
  const knock = contract.barriers?.length ? ` knock-${contract.barriers[0].knock}` : "";
  const level = market.names.length === 1 ? "" : ` ${contract.payoff}`;
  const terms = `strike ${formatInput(contract.strike)}, ${life(contract.maturity)}`;
  return `${style}${knock}${level} ${contract.type} on ${assets}, ${terms}`;
}

export function priceWithError({ price, errorEstimate, converged }: PriceResult): string {
  const error = errorEstimate === null ? " (fixed grid, so no error estimate)" : ` ± ${formatError(errorEstimate)}`;
  return formatPrice(price) + error + (converged ? "" : "  TOLERANCE NOT REACHED");
}

export function thetaFact({ theta }: PointValue): Fact {
  return ["Theta", `${formatNumber(theta)} a year`];
}

export function exerciseFact({ exercise }: PointValue): Fact {
  return ["Exercise", exercise === null ? undefined : exercise ? "now" : "not yet"];
}

export function methodFact({ method, maxRank, seconds }: PriceResult): Fact {
  return ["Method", `${method}, rank ${maxRank}, ${formatSeconds(seconds)}`];
}

export function pairTable(title: string, names: readonly string[], matrix: readonly (readonly number[])[]): string {
  if (names.length === 1) return "";
  if (names.length > LARGEST_MATRIX) return `${title}: --json prints the whole matrix.`;
  return matrixTable(title, names, matrix);
}

export function assetColumns(names: readonly string[], spots: readonly number[]): Column[] {
  return [textColumn("Asset", names), { title: "Spot", cells: spots.map(formatInput) }];
}

/** One row an asset, and the gamma matrix below. */
export function greekTables(
  { names, spots }: { readonly names: readonly string[]; readonly spots: readonly number[] },
  { delta, gamma }: PointValue,
  more: readonly Column[] = [],
): string[] {
  const own = gamma.map((row, asset) => row[asset]);
  const columns = [...assetColumns(names, spots), numberColumn("Delta", delta), numberColumn("Gamma", own), ...more];
  return [table(columns), pairTable("Gamma", names, gamma)];
}

export function valuation(
  spec: ValidSpec,
  result: PriceResult,
  more: { readonly facts?: readonly Fact[]; readonly columns?: readonly Column[] } = {},
): string[] {
  const price: Fact = ["Price", priceWithError(result)];
  return [
    headline(spec),
    facts([price, thetaFact(result), ...(more.facts ?? []), exerciseFact(result), methodFact(result)]),
    ...greekTables(spec.market, result, more.columns),
  ];
}

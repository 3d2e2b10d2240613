import { describeContract, type PointValue, type PriceResult, type ValidSpec } from "@fullgrid/bs-pricing";
import { formatError, formatInput, formatNumber, formatPrice, formatSeconds } from "./numbers";
import { type Column, type Fact, facts, matrixTable, numberColumn, table, textColumn } from "./table";

/** Beyond this many assets a matrix fills screens, and is left to --json. */
const LARGEST_MATRIX = 12;

export function headline(spec: ValidSpec): string {
  return describeContract(spec).title;
}

export function priceWithError({ price, errorEstimate, converged }: PriceResult): string {
  const error = errorEstimate === null ? " (fixed grid, so no error estimate)" : ` ± ${formatError(errorEstimate)}`;
  return formatPrice(price) + error + (converged ? "" : "  TOLERANCE NOT REACHED");
}

/** Absent where there are no estimates, as on a fixed grid, and where the Greeks are exact. */
export function greekErrorsFact({ deltaError, gammaError }: PriceResult): Fact {
  const errors = deltaError || gammaError ? [deltaError ?? 0, gammaError ?? 0].map(formatError) : undefined;
  return ["Greeks", errors && `deltas ± ${errors[0]}, gammas ± ${errors[1]}`];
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

/** One row per asset, and the gamma matrix below. */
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
    facts([
      price,
      greekErrorsFact(result),
      thetaFact(result),
      ...(more.facts ?? []),
      exerciseFact(result),
      methodFact(result),
    ]),
    ...greekTables(spec.market, result, more.columns),
  ];
}

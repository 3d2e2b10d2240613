import { LIMITS } from "../../input/limits";
import { onePerAsset, read } from "../../input/read";
import { checkCorrelation } from "../../market/correlation";
import { marketFields } from "../../market/fields";
import { withPlacesOf } from "../../spec/select-assets";
import { type GivenMarket, type MarketPart, partOf } from "./given";
import type { CorrelationSummary, PairCorrelation } from "./summary";

type Table = readonly (readonly number[])[];

const FIELD = "market.correlation";

/** The check is cubic: it takes a second at this size, and minutes at the 5,000 assets that a market may hold. */
const MOST_CHECKED = 1_000;

/** Mirrored entries that are this close differ by rounding alone. */
const ROUNDOFF = 1e-9;

/** Checks the correlations of a part of a market, as far as their number allows, and sums them up. */
export function describeCorrelation(
  part: MarketPart,
  names: readonly string[],
  repair: boolean,
  warnings: Set<string>,
): CorrelationSummary | undefined {
  const given = withPlacesOf(part, () => readCorrelation(part.market.correlation));
  // A market without correlations still serves contracts on one asset.
  if (names.length === 1 || given === undefined) return undefined;
  const own: string[] = [];
  const summary =
    names.length <= MOST_CHECKED
      ? describeSmall(
          withPlacesOf(part, () => checkCorrelation(given, names, repair, own)),
          names,
        )
      : describeLarge(given, part, names, repair, own);
  for (const warning of own) warnings.add(part.relabel(warning));
  return summary;
}

/** Rows of plain numbers skip the general reader, which would take minutes over 25 million entries. */
function readCorrelation(given: unknown): number | Table | undefined {
  const reader = marketFields().correlation;
  if (!Array.isArray(given) || given.length === 0) return read(reader, given, FIELD, FIELD);
  const isPlain = (row: unknown): row is number[] =>
    Array.isArray(row) && row.every((rho) => typeof rho === "number" && Math.abs(rho) <= 1);
  return given.map((row, i) => {
    if (isPlain(row)) return row;
    const alone = { input: row, relabel: (message: string) => message.replace(`${FIELD}[0]`, `${FIELD}[${i}]`) };
    return withPlacesOf(alone, () => read(reader, [row], FIELD, FIELD) as Table)[0];
  });
}

function describeSmall(matrix: Table, names: readonly string[]): CorrelationSummary {
  return { ...(names.length <= LIMITS.assets && { matrix }), ...rangeOf(matrix, names), checked: true };
}

function describeLarge(
  given: number | Table,
  { market }: MarketPart,
  names: readonly string[],
  repair: boolean,
  warnings: string[],
): CorrelationSummary {
  const size = names.length;
  if (typeof given !== "number") checkPairs(given, market, names, repair);
  // One number for all pairs is valid from this bound up.
  const checked = typeof given === "number" && given >= -1 / (size - 1);
  if (!checked) {
    warnings.push(
      `${FIELD} is too large to be checked for positive semidefiniteness${repair ? " or repaired" : ""}: it has ${size} assets, and the limit is ${MOST_CHECKED}. The assets of each contract are checked when it is priced.`,
    );
  }
  if (typeof given !== "number") return { ...rangeOf(given, names), checked };
  const pair = { assets: [names[0], names[1]], value: given } as const;
  return { lowest: pair, highest: pair, mean: given, checked };
}

/** Any pair that looks wrong is judged as a contract on it would be. */
function checkPairs(matrix: Table, market: GivenMarket, names: readonly string[], repair: boolean): void {
  onePerAsset(FIELD, matrix, names.length).forEach((row, i) => onePerAsset(`${FIELD}[${i}]`, row, names.length));
  matrix.forEach((row, i) => {
    const j = row.findIndex((rho, j) => Math.abs(rho - (i === j ? 1 : matrix[j][i])) > ROUNDOFF);
    if (j < 0) return;
    const assets = [names[i], names[j === i ? (i + 1) % names.length : j]];
    const pair = partOf(market, assets);
    withPlacesOf(pair, () => checkCorrelation(readCorrelation(pair.market.correlation), assets, repair, []));
  });
}

function rangeOf(matrix: Table, names: readonly string[]): Pick<CorrelationSummary, "lowest" | "highest" | "mean"> {
  const pairAt = (i: number, j: number): PairCorrelation => ({
    assets: [names[i], names[j]],
    value: matrix[i][j],
  });
  let [lowest, highest, sum] = [pairAt(0, 1), pairAt(0, 1), 0];
  matrix.forEach((row, i) => {
    for (let j = i + 1; j < row.length; j++) {
      sum += row[j];
      if (row[j] < lowest.value) lowest = pairAt(i, j);
      if (row[j] > highest.value) highest = pairAt(i, j);
    }
  });
  return { lowest, highest, mean: (2 * sum) / (names.length * (names.length - 1)) };
}

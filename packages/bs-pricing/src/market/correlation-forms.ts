// The ways to write a correlation matrix. Entries are only put in their places here, and are read later.
import { refuse } from "../input/input-error";
import { counted, shown } from "../input/phrases";
import { onePerAsset } from "../input/read";
import { isKeyed, isList, numberIn } from "../input/readers";
import { placeOfKey, type Roster } from "./roster";

type Rows = readonly ArrayLike<unknown>[];
/** What is written in one asset's row and another's column, if anything. */
type Lookup = (row: number, column: number) => unknown;

const FIELD = "market.correlation";
/** Between the two names of a key such as `ACME/BOLT`. */
const SEPARATORS = /\s*[-/,;:|_]\s*|\s+/g;

/** Gives the square matrix of any of a market's assets, in a time that does not grow with the market. */
export function matrixOfAssets(given: unknown, roster: Roster): (assets: readonly number[]) => unknown {
  if (isKeyed(given)) {
    const lookup = byNames(given, roster);
    return (assets) => square(lookup, assets, roster);
  }
  if (!isList(given) || given.length === 0) return () => given;
  const [size, written] = [roster.names.length, Array.from(given)];
  const triangle = written.every(isList) && ragged(written, size);
  if (triangle) return (assets) => square(triangle, assets, roster);

  // A row that is no list matters only to the contracts on its asset.
  const rows = written.map((row) => (isList(row) ? row : []));
  let padding: Side | undefined;
  const lookup: Lookup = (i, j) =>
    // The whole matrix is searched only once a zero faces something else.
    isZero(rows[i][j]) && (i === j || !isZero(rows[j][i])) && (padding ??= paddingOf(rows))(i, j)
      ? undefined
      : rows[i][j];
  return (assets) => {
    onePerAsset(FIELD, rows, size);
    for (const asset of assets) requireWholeRow(`${FIELD}[${asset}]`, written[asset], size);
    // A universe's matrix is too large to copy for nothing.
    const isAsGiven = (i: number, at: number): boolean => i === at && assets.every((j) => !isBlank(lookup(i, j)));
    return assets.length === size && assets.every(isAsGiven) ? given : square(lookup, assets, roster);
  };
}

function square(lookup: Lookup, assets: readonly number[], { names }: Roster): unknown[][] {
  return assets.map((i) =>
    assets.map((j) => {
      const own = lookup(i, j);
      const entry = isBlank(own) ? lookup(j, i) : own;
      if (!isBlank(entry)) return entry;
      return i === j ? 1 : refuse(FIELD, `has no entry for ${names[i]} with ${names[j]}. Give one for every pair.`);
    }),
  );
}

function isBlank(entry: unknown): boolean {
  return entry === undefined || entry === null || (typeof entry === "string" && /^\s*-?\s*$/.test(entry));
}

function isZero(entry: unknown): boolean {
  return entry === 0 || (typeof entry === "string" && numberIn(entry.replace("%", "")) === 0);
}

function requireWholeRow(field: string, row: unknown, size: number): void {
  if (!isList(row)) refuse(field, `is ${shown(row)}. Give a list of correlations, one per asset.`);
  if (row.length === size) return;
  const fact = `has ${counted(row.length, "entry", "entries")}, but market.spots has ${size}`;
  refuse(field, `${fact}. Give one per asset, or one triangle of the matrix.`);
}

/** A triangle whose rows grow or shrink by one, with or without the diagonal. */
function ragged(rows: Rows, size: number): Lookup | undefined {
  const filled = rows.filter(({ length }) => length > 0);
  // 1 if the diagonal is left out.
  const gap = size - filled.length;
  if (gap !== 0 && gap !== 1) return undefined;
  const isLower = filled.every(({ length }, at) => length === at + 1);
  if (!isLower && !filled.every(({ length }, at) => length === filled.length - at)) return undefined;
  // With ones along its edge it has a diagonal after all, and lacks an asset.
  const isOne = (entry: unknown): boolean => numberIn(entry) === 1 || entry === "100%";
  if (gap === 1 && filled.every((row) => isOne(row[isLower ? row.length - 1 : 0]))) return undefined;
  return isLower ? (i, j) => filled[i - gap]?.[j] : (i, j) => filled[i]?.[j - i - gap];
}

type Side = (row: number, column: number) => boolean;

/** The side of the diagonal that holds nothing but zeros while the other does not, as NumPy's `tril` leaves it. */
function paddingOf(rows: Rows): Side {
  const isEmpty = (side: Side): boolean =>
    rows.every((row, i) => rows.every((_, j) => !side(i, j) || isZero(row[j]) || isBlank(row[j])));
  const [above, below] = [isEmpty((i, j) => j > i), isEmpty((i, j) => j < i)];
  if (above === below) return () => false;
  const diagonal = isEmpty((i, j) => i === j);
  return (i, j) => (i === j ? diagonal : j > i === above);
}

/** `{ A: { B: 0.4 } }`, `{ A: [1, 0.4] }` or `{ "A/B": 0.4 }`. */
function byNames(given: Readonly<Record<string, unknown>>, roster: Roster): Lookup {
  const size = roster.names.length;
  const entries = new Map<number, unknown>();
  for (const [key, value] of Object.entries(given)) {
    const place = placeOfKey(FIELD, key);
    const put = (i: number, j: number, entry: unknown): void => {
      if (entries.has(i * size + j)) refuse(place, "gives a pair for the second time. Remove one.");
      entries.set(i * size + j, entry);
    };
    if (isList(value) || isKeyed(value)) {
      const row = roster.ofKey(FIELD, key);
      const cells = isList(value)
        ? onePerAsset(place, Array.from(value), size).entries()
        : roster.entriesOf(place, value);
      for (const [column, entry] of cells) put(row, column, entry);
    } else if (value !== null || roster.find(key) === undefined) put(...pairIn(key, roster), value);
  }
  return (i, j) => entries.get(i * size + j);
}

/** A name may itself hold a separator, as BRK/B does, so every cut is tried. */
function pairIn(key: string, roster: Roster): [number, number] {
  const pairs = [...key.matchAll(SEPARATORS)].flatMap(({ index, 0: { length } }): [number, number][] => {
    const [first, second] = [roster.find(key.slice(0, index)), roster.find(key.slice(index + length))];
    return first === undefined || second === undefined ? [] : [[first, second]];
  });
  if (pairs.length === 1) return pairs[0];
  const [first, second = first] = roster.names;
  const forms = `${shown(`${first}/${second}`)}: 0.4, or ${shown(first)}: { ${shown(second)}: 0.4 }`;
  return refuse(placeOfKey(FIELD, key), `does not name one pair of assets out of ${roster.source}. Write ${forms}.`);
}

// A contract's own assets out of a large market, in a time that does not grow with the market.
import { LIMITS, validateSpec } from "@fullgrid/bs-pricing";
import { type Fields, fieldOf, isFields, withField } from "../documents/document";

export interface Selection {
  /** With the entries of the chosen assets alone. */
  readonly market: Fields;
  readonly names: readonly string[];
  /** Of each chosen asset, among the market's `count`. */
  readonly indices: readonly number[];
  readonly count: number;
  /** Whether the market gives names of its own. */
  readonly named: boolean;
}

const PER_ASSET = /^\s*(names|spots|vols|dividends|quanto|correlation)\s*$/i;
/** The index of a name that no asset has, or that two have. */
const UNKNOWN = -1;

const indexes = new WeakMap<readonly unknown[], Map<string, number>>();

function indexOf(name: unknown, names: unknown, count: number): number {
  const key = (each: unknown): string => String(each).trim().toLowerCase();
  if (!Array.isArray(names)) {
    const number = Number(/^s([1-9]\d*)$/.exec(key(name))?.[1]);
    return names === undefined && number <= count ? number - 1 : UNKNOWN;
  }
  const index = indexes.get(names) ?? new Map<string, number>();
  if (index.size === 0) names.forEach((each, at) => index.set(key(each), index.has(key(each)) ? UNKNOWN : at));
  indexes.set(names, index);
  return index.get(key(name)) ?? UNKNOWN;
}

export function assetCount(market: Fields): number {
  const spots = fieldOf(market, "spots");
  return Array.isArray(spots) ? spots.length : 1;
}

/** The market of some of its assets. What stands for all assets stays as it is. */
export function narrowed(market: Fields, indices: readonly number[]): Fields {
  const pick = (entries: unknown): unknown => (Array.isArray(entries) ? indices.map((at) => entries[at]) : entries);
  const entries = Object.entries(market).map(([key, value]) => {
    const picked = PER_ASSET.test(key) ? pick(value) : value;
    return [key, /correlation/i.test(key) && Array.isArray(picked) ? picked.map(pick) : picked];
  });
  return Object.fromEntries(entries);
}

/** Whether each list that is picked from has one entry per asset. */
function isInLine(market: Fields, indices: readonly number[], count: number): boolean {
  const matrix = fieldOf(market, "correlation");
  const lists = Object.entries(market).flatMap(([key, value]) => (PER_ASSET.test(key) ? [value] : []));
  const rows = Array.isArray(matrix) ? indices.map((at) => matrix[at]) : [];
  return [...lists, ...rows].every((list) => !Array.isArray(list) || list.length === count);
}

/** All of a market's assets. */
export function selectAll(market: Fields): Selection {
  const [count, names] = [assetCount(market), fieldOf(market, "names")];
  const indices = Array.from({ length: count }, (_, at) => at);
  const nameAt = (at: number): string => (Array.isArray(names) ? String(names[at]).trim() : `S${at + 1}`);
  return { market, names: indices.map(nameAt), indices, count, named: Array.isArray(names) };
}

/** Follows `contract.assets`, as the library does. Whatever is amiss, the library puts it into words. */
export function selectAssets(market: Fields, contract: unknown): Selection {
  const assets = isFields(contract) ? fieldOf(contract, "assets") : undefined;
  const [count, names] = [assetCount(market), fieldOf(market, "names")];
  if (assets === undefined && count <= LIMITS.assets) return selectAll(market);

  const indices = Array.isArray(assets) ? assets.map((name) => indexOf(name, names, count)) : [];
  const isSound =
    indices.length > 0 && indices.length <= LIMITS.assets && count <= LIMITS.marketAssets && !indices.includes(UNKNOWN);
  if (!isSound || new Set(indices).size < indices.length || !isInLine(market, indices, count)) {
    validateSpec({ market, contract });
    throw new Error("The library accepted assets that could not be selected.");
  }
  const own = narrowed(market, indices);
  const withNames =
    names === undefined
      ? withField(
          own,
          "names",
          indices.map((at) => `S${at + 1}`),
        )
      : own;
  return { ...selectAll(withNames), indices, count, named: names !== undefined };
}

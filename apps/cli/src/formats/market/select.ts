// A contract's own assets out of a large market, in a time that does not grow with the market.
import { assetPicker, InputError, LIMITS, type PickedAssets, validateSpec } from "@fullgrid/bs-pricing";
import { type Fields, fieldOf, isFields } from "../documents/document";

export type Selection = PickedAssets;

const PER_ASSET = /^\s*(names|spots|vols|dividends|quanto|correlation)\s*$/i;

/** The contracts of a book share a market, which is prepared once. */
const pickers = new WeakMap<Fields, ReturnType<typeof assetPicker>>();

function pick(market: Fields, assets?: unknown): Selection {
  const picker = pickers.get(market) ?? assetPicker(market);
  pickers.set(market, picker);
  return picker(assets);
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

/** All of a market's assets. */
export function selectAll(market: Fields): Selection {
  return pick(market);
}

/** Follows `contract.assets`. */
export function selectAssets(market: Fields, contract: unknown): Selection {
  const terms = isFields(contract) ? contract : {};
  const [spots, assets] = [fieldOf(market, "spots"), fieldOf(terms, "assets")];
  const isTooLarge = assets === undefined && Object.keys(spots ?? []).length > LIMITS.assets;
  // The library words these refusals, and first looks for a misspelled key.
  if (spots === undefined || isTooLarge) validateSpec({ market, contract });
  const selection = pick(market, assets);
  refuseNameOrIndex(fieldOf(terms, "barriers"), market, selection);
  return selection;
}

/** To the library a number is an index. In a file it may as well be a ticker without its quotes. */
function refuseNameOrIndex(barriers: unknown, market: Fields, { names }: Selection): void {
  const all = fieldOf(market, "names");
  if (!Array.isArray(barriers) || !Array.isArray(all)) return;
  barriers.forEach((barrier, at) => {
    const asset = isFields(barrier) ? fieldOf(barrier, "asset") : undefined;
    const indexed = typeof asset === "number" ? names[asset] : undefined;
    if (indexed === undefined || indexed === String(asset) || !all.some((name) => String(name) === String(asset)))
      return;
    throw new InputError(
      `contract.barriers[${at}].asset is ${asset}, which may be a name or an index from 0. Give a name in quotes: "${asset}", or "${indexed}" for the index.`,
    );
  });
}

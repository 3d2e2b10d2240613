import { refuse } from "../input/input-error";
import { fieldIn, type Keyed, withValue } from "../input/keys";
import { LIMITS } from "../input/limits";
import { listed, shown } from "../input/phrases";
import { onePerAsset, read } from "../input/read";
import { isKeyed, isList, list, type Reader } from "../input/readers";
import { nearestWord, sameWord } from "../input/suggest";
import { matrixOfAssets } from "../market/correlation-forms";
import { assetName } from "../market/fields";
import { placeOfKey, Roster } from "../market/roster";

/** Some of a market's assets. */
export interface PickedAssets {
  /** The market of those alone, not yet validated. What it gives by name is in lists, and its matrix is square. */
  readonly market: Keyed;
  readonly names: readonly string[];
  /** Of each among the market's `count`. */
  readonly indices: readonly number[];
  readonly count: number;
  /** Whether the market gives names of its own. */
  readonly named: boolean;
  /** The fields that were keyed by name, such as "vols". */
  readonly byName: readonly string[];
}

/** The fields with an entry per asset, and the keys of an object that stands there for all assets. */
const OWN_KEYS: Readonly<Record<string, readonly string[]>> = {
  names: [],
  spots: ["file"],
  vols: ["file", "times", "spots", "values", "strikes", "implied", "fit"],
  dividends: ["file", "yield", "cash", "times", "forwards"],
  quanto: ["file", "rate", "fxVol", "correlation"],
  correlation: ["file"],
};

export const PER_ASSET = Object.keys(OWN_KEYS);

const FOR_NONE: Readonly<Record<string, string>> = { dividends: ", or 0 for none", quanto: ", or null for none" };

export function assetNames(): Reader<string[]> {
  return list(assetName(), "names out of market.names", 1, LIMITS.assets);
}

/**
 * Prepares a market from which many contracts pick their assets. The function that it returns takes `contract.assets`,
 * or nothing for all. It looks at no other asset's entries, so they cost no time, and their faults stop no price.
 *
 * @throws InputError for a name that is unknown or missing, or a list of the wrong length.
 * @example
 * const pick = assetPicker(universe);
 * const { market } = pick(["CRUX", "ACME"]);
 */
export function assetPicker(market: Keyed): (assets?: unknown) => PickedAssets {
  const { roster, named } = rosterOf(market);
  const count = roster.names.length;
  const byName: string[] = [];
  const pickers = Object.entries(market).map(([key, value]): [string, (assets: readonly number[]) => unknown] => {
    const known = sameWord(key, PER_ASSET);
    if (!known || (isKeyed(value) && !isByName(known, value, roster))) return [key, () => value];
    const field = `market.${known}`;
    if (isKeyed(value)) byName.push(known);
    if (isList(value) && isOrderLost(market)) refuseLostOrder(field);
    // One asset has no pairs.
    if (known === "correlation")
      return [key, count === 1 && !isKeyed(value) ? () => value : matrixOfAssets(value, roster)];
    if (isKeyed(value)) {
      const entries = roster.entriesOf(field, value);
      return [
        key,
        (assets) => roster.inOrder(field, entries, assets, `Give one for each asset${FOR_NONE[known] ?? ""}.`),
      ];
    }
    if (!isList(value) || value.length === 0) return [key, () => value];
    onePerAsset(field, value as readonly unknown[], count);
    return [key, (assets) => assets.map((asset) => value[asset])];
  });

  return (assets) => {
    const indices = assets === undefined ? roster.names.map((_, asset) => asset) : indicesOf(assets, roster);
    const names = indices.map((asset) => roster.names[asset]);
    const own = Object.fromEntries(pickers.map(([key, pick]) => [key, pick(indices)]));
    const needsNames = fieldIn(market, "names") === undefined && (named || assets !== undefined);
    return { market: needsNames ? withValue(own, "names", names) : own, names, indices, count, named, byName };
  };
}

/** The names are those of `market.names`, or else the keys of `market.spots`. */
function rosterOf(market: Keyed): { roster: Roster; named: boolean } {
  const [names, spots] = [fieldIn(market, "names"), fieldIn(market, "spots")];
  if (names !== undefined && !isList(names))
    refuse("market.names", `is ${shown(names)}. Give a list of names, one per asset.`);
  if (spots === undefined) refuse("market.spots", "is missing. Give today's price of each asset.");
  if (isList(spots) ? spots.length === 0 : isKeyed(spots) && Object.keys(spots).length === 0)
    refuse("market.spots", "is empty. Give a list of spots, one per asset.");
  const keys = isKeyed(spots) && !Object.hasOwn(spots, "file") ? Object.keys(spots) : undefined;
  const count = keys ? (names ?? keys).length : isList(spots) ? spots.length : 1;
  if (count > LIMITS.marketAssets)
    refuse("market.spots", `has ${count} entries, over the limit of ${LIMITS.marketAssets}. Give fewer.`);
  if (names) {
    onePerAsset("market.names", names as readonly unknown[], count);
    return { roster: new Roster(names, "market.names"), named: true };
  }
  if (keys) return { roster: new Roster(keys, "market.spots"), named: true };
  const numbered = Array.from({ length: count }, (_, asset) => `S${asset + 1}`);
  return { roster: new Roster(numbered, "the default of market.names"), named: false };
}

/** An asset may be called CASH or RATE. Such a key is its name if it is spelled as the name is, and not as the field. */
function isByName(field: string, value: Keyed, roster: Roster): boolean {
  const [keys, own] = [Object.keys(value), OWN_KEYS[field]];
  const isName = (key: string): boolean =>
    sameWord(key, own) ? !own.includes(key) && roster.names.includes(key) : roster.find(key) !== undefined;
  if (keys.some(isName)) return true;
  if (keys.length === 0 || keys.some((key) => sameWord(key, own))) return false;
  if (own.length === 1) return true;
  const nearest = nearestWord(keys[0], [...roster.names, ...own]);
  const choices = `The keys are ${listed(own.slice(1), "and")}, or by ${roster.source} ${listed(roster.names, "and")}.`;
  const mend = nearest ? `Did you mean "${nearest}"? ${choices}` : choices;
  return refuse(placeOfKey(`market.${field}`, keys[0]), `is not a known key. ${mend}`);
}

/** JavaScript puts keys such as 7203 first and in ascending order, however they were written. */
export function isOrderLost(market: Keyed): boolean {
  const spots = fieldIn(market, "spots");
  const keys = isKeyed(spots) && fieldIn(market, "names") === undefined ? Object.keys(spots) : [];
  return keys.length > 1 && /^(0|[1-9]\d*)$/.test(keys[0]);
}

export function refuseLostOrder(field: string): never {
  const fact = "goes by position, but market.spots is keyed by whole numbers, which keep no order";
  return refuse(field, `${fact}. Add market.names, or go by name here too.`);
}

function indicesOf(assets: unknown, roster: Roster): number[] {
  const wanted = read(assetNames(), assets, "contract.assets", "contract.assets");
  const indices = wanted.map((name, at) => roster.pick(`contract.assets[${at}]`, name));
  const again = indices.findIndex((asset, at) => indices.indexOf(asset) < at);
  if (again >= 0) refuse(`contract.assets[${again}]`, `is ${shown(wanted[again])} again. Name each asset once.`);
  return indices;
}

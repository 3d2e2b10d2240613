import { InputError, refuse } from "../input/input-error";
import { LIMITS } from "../input/limits";
import { counted, shown } from "../input/phrases";
import { onePerAsset, read } from "../input/read";
import { isKeyed, isList, list, type Reader } from "../input/readers";
import { nearestWord, sameWord } from "../input/suggest";
import { assetName } from "../market/fields";

/** A spec with its contract's assets alone, and what turns a message about it into one about the spec as given. */
export interface Selection {
  readonly input: unknown;
  readonly relabel: (message: string) => string;
}

const PER_ASSET = ["names", "spots", "vols", "dividends", "quanto", "correlation"];
const PLACE = new RegExp(`market\\.(${PER_ASSET.join("|")})((?:\\[\\d+\\])+)`, "g");

export function assetNames(): Reader<string[]> {
  return list(assetName(), "names out of market.names", 1, LIMITS.assets);
}

/**
 * Follows `contract.assets`, before anything else is read: the other assets' entries are not looked at, so they cost no
 * time, and their faults stop no price.
 */
export function selectAssets(input: unknown): Selection {
  const [market, contract] = ["market", "contract"].map((key) => fieldIn(input, key));
  const [spots, given] = [fieldIn(market, "spots"), fieldIn(contract, "assets")];
  const count = isList(spots) ? spots.length : 1;
  if (given === undefined || spots === undefined) {
    if (count <= LIMITS.assets) return { input, relabel: (message) => message };
    const fact = `has ${count} entries, over the limit of ${LIMITS.assets} for a contract`;
    refuse("market.spots", `${fact}. Give fewer, or name the contract's own in contract.assets.`);
  }
  if (count > LIMITS.marketAssets)
    refuse("market.spots", `has ${count} entries, over the limit of ${LIMITS.marketAssets}. Give fewer.`);

  const names = fieldIn(market, "names") ?? Array.from({ length: count }, (_, asset) => `S${asset + 1}`);
  if (!isList(names)) refuse("market.names", `is ${shown(names)}. Give a list of names, one per asset.`);
  const indices = indicesOf(read(assetNames(), given, "contract.assets", "contract.assets"), names, count);
  const pick = (field: string, entries: unknown): unknown => {
    if (!isList(entries)) return entries;
    const all = onePerAsset(field, entries as readonly unknown[], count);
    return indices.map((asset) => all[asset]);
  };
  const narrowed = changed(withValue(market, "names", names), (key, value) => {
    const known = sameWord(key, PER_ASSET);
    const picked = known ? pick(`market.${known}`, value) : value;
    if (known !== "correlation" || !Array.isArray(picked)) return picked;
    return picked.map((row, at) => pick(`market.correlation[${indices[at]}]`, row));
  });
  return {
    input: withValue(withValue(input, "market", narrowed), "contract", withValue(contract, "assets", undefined)),
    relabel: (message) => relabelled(message, indices),
  };
}

/** Runs a check of a selection, so that its error names the place in the spec as given. */
export function withPlacesOf<Result>({ relabel }: Selection, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(relabel(error.message), error.field && relabel(error.field))
      : error;
  }
}

function indicesOf(wanted: readonly string[], given: ArrayLike<unknown>, count: number): number[] {
  const names = Array.from(onePerAsset("market.names", given as readonly unknown[], count), (name) =>
    String(name).trim(),
  );
  const lower = names.map((name) => name.toLowerCase());
  const indices = wanted.map((name, at) => {
    const [field, first, last] = [
      `contract.assets[${at}]`,
      lower.indexOf(name.toLowerCase()),
      lower.lastIndexOf(name.toLowerCase()),
    ];
    if (first < 0) {
      const nearest = nearestWord(name, names);
      const mend = nearest ? `Did you mean "${nearest}"?` : "Give a name out of market.names.";
      refuse(field, `is ${shown(name)}, which is not among the market's ${counted(count, "asset")}. ${mend}`);
    }
    if (last > first)
      refuse(
        `market.names[${last}]`,
        `is ${shown(names[last])}, which repeats market.names[${first}]. Give each asset its own name.`,
      );
    return first;
  });
  const again = indices.findIndex((asset, at) => indices.indexOf(asset) < at);
  if (again >= 0) refuse(`contract.assets[${again}]`, `is ${shown(wanted[again])} again. Name each asset once.`);
  return indices;
}

function relabelled(message: string, indices: readonly number[]): string {
  const original = (places: string, depth: number): string => {
    let seen = 0;
    return places.replace(/\d+/g, (index) => (seen++ < depth ? String(indices[Number(index)]) : index));
  };
  const ofMatrix = message.startsWith("market.correlation is not symmetric")
    ? message.replace(/\[\d+\]\[\d+\]/g, (places) => original(places, 2))
    : message;
  return ofMatrix
    .replace(
      PLACE,
      (_, key: string, places: string) => `market.${key}${original(places, key === "correlation" ? 2 : 1)}`,
    )
    .replace("but market.spots has", "but contract.assets has");
}

/** Keys may be in any letter case, and a null counts as absent. */
export function fieldIn(fields: unknown, key: string): unknown {
  return isKeyed(fields) ? (fields[sameWord(key, Object.keys(fields)) ?? key] ?? undefined) : undefined;
}

function withValue(fields: unknown, key: string, value: unknown): unknown {
  return isKeyed(fields) ? { ...fields, [sameWord(key, Object.keys(fields)) ?? key]: value } : fields;
}

function changed(fields: unknown, change: (key: string, value: unknown) => unknown): unknown {
  return Object.fromEntries(Object.entries(fields as object).map(([key, value]) => [key, change(key, value)]));
}

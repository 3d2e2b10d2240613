import { InputError, refuse } from "../input/input-error";
import { fieldIn, type Keyed, withValue } from "../input/keys";
import { LIMITS } from "../input/limits";
import { isKeyed, isList } from "../input/readers";
import { Roster } from "../market/roster";
import { inStandardWords } from "../products/desk-words";
import { assetPicker, isOrderLost, PER_ASSET, type PickedAssets, refuseLostOrder } from "./market-assets";

/** A spec with its contract's assets alone, and what turns a message about it into one about the spec as given. */
export interface Selection {
  readonly input: unknown;
  readonly relabel: (message: string) => string;
}

/** Outside the market, the fields with an entry for each of the contract's assets. */
export const PER_CONTRACT_ASSET = { contract: ["weights", "initialLevels"], solver: ["region", "domain"] };

const PLACE = new RegExp(
  `\\b(market|contract|solver)\\.(${[PER_ASSET, ...Object.values(PER_CONTRACT_ASSET)].flat().join("|")})((?:\\[\\d+\\])+)`,
  "g",
);

/** Follows `contract.assets` and puts in lists whatever is keyed by name, before anything else is read. */
export function selectAssets(input: unknown): Selection {
  const [market, contract] = ["market", "contract"].map((key) => fieldIn(input, key));
  if (!isKeyed(input) || !isKeyed(market) || fieldIn(market, "spots") === undefined)
    return { input, relabel: (message) => message };
  const assets = fieldIn(contract, "assets");
  if (assets === undefined) requireOneContract(fieldIn(market, "spots"));
  const picked = assetPicker(market)(assets);

  let spec = withValue(input, "market", picked.market);
  if (isKeyed(contract))
    spec = withValue(spec, "contract", inStandardWords(withValue(contract, "assets", undefined), picked.names.length));
  const roster = new Roster(picked.names, assets === undefined ? "market.names" : "contract.assets");
  const byName = [...picked.byName];
  const isUnordered = assets === undefined && isOrderLost(market);
  const barriers = fieldIn(contract, "barriers");
  const isIndex = (asset: unknown): boolean => typeof asset === "number" && asset < picked.count;
  if (isUnordered && Array.isArray(barriers) && barriers.some((barrier) => isIndex(fieldIn(barrier, "asset"))))
    refuseLostOrder("contract.barriers");
  for (const [section, keys] of Object.entries(PER_CONTRACT_ASSET)) {
    for (const key of keys) {
      const [fields, field] = [fieldIn(spec, section), `${section}.${key}`];
      const value = fieldIn(fields, key);
      const isPerAsset = isList(value) && (key !== "region" || isList(value[0]));
      if (isPerAsset && isUnordered) refuseLostOrder(field);
      if (!isKeyed(fields) || !isKeyed(value)) continue;
      byName.push(key);
      spec = withValue(spec, section, withValue(fields, key, inOrder(field, value, roster)));
    }
  }
  return { input: spec, relabel: relabeller({ ...picked, byName }, assets !== undefined) };
}

function requireOneContract(spots: unknown): void {
  const { length } = isList(spots) ? spots : isKeyed(spots) ? Object.keys(spots) : [spots];
  if (length <= LIMITS.assets) return;
  const fact = `has ${length} entries, over the limit of ${LIMITS.assets} for a contract`;
  refuse("market.spots", `${fact}. Give fewer, or name the contract's own in contract.assets.`);
}

function inOrder(field: string, byName: Keyed, roster: Roster): unknown[] {
  const mend = "Give one for each asset, or name the contract's own in contract.assets.";
  return roster.inOrder(field, roster.entriesOf(field, byName), [...roster.names.keys()], mend);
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

/** `isPicked` says whether `contract.assets` picked them. */
export function relabeller({ names, indices, byName }: PickedAssets, isPicked: boolean): Selection["relabel"] {
  const original = (section: string, key: string, places: string): string => {
    let left = key === "correlation" ? 2 : 1;
    return places.replace(/\[(\d+)\]/g, (place, at: string) => {
      if (left-- <= 0) return place;
      if (byName.includes(key)) return `.${names[Number(at)]}`;
      return section === "market" ? `[${indices[Number(at)]}]` : place;
    });
  };
  return (message) => {
    const ofMatrix = message.startsWith("market.correlation is not symmetric")
      ? message.replace(/\[\d+\]\[\d+\]/g, (places) => original("market", "correlation", places).replace(/^\./, ""))
      : message;
    const placed = ofMatrix.replace(
      PLACE,
      (_, section: string, key: string, places: string) => `${section}.${key}${original(section, key, places)}`,
    );
    return isPicked ? placed.replace("but market.spots has", "but contract.assets has") : placed;
  };
}

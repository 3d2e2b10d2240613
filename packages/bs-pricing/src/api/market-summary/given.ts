import * as z from "zod/mini";
import type { Read } from "../../input/fields";
import { InputError } from "../../input/input-error";
import { onePerAsset, read } from "../../input/read";
import { isKeyed, keyed, type Reader } from "../../input/readers";
import { sameWord } from "../../input/suggest";
import { checkEscrow, checkMarket } from "../../market/check";
import { marketFields, type SquareMarketSpec } from "../../market/fields";
import type { Market } from "../../market/market";
import { maturityOf } from "../../products/registry";
import { assetPicker } from "../../spec/market-assets";
import { relabeller, type Selection, withPlacesOf } from "../../spec/select-assets";
import { validateSpec } from "../../spec/validate";

/** A market whose keys are known, and whose values have not been looked at. */
export type GivenMarket = Partial<Record<keyof SquareMarketSpec, unknown>>;

/** Some of a market's assets, and what turns a message about them into one about the whole. */
export interface MarketPart extends Selection {
  readonly market: GivenMarket;
  /** Assets in the whole market. */
  readonly count: number;
}

let schema: Reader<Read<SquareMarketSpec>> | undefined;

export function readKeys(market: unknown): GivenMarket {
  const unread = Object.fromEntries(Object.keys(marketFields()).map((key) => [key, z.optional(z.unknown())]));
  return read(keyed(unread), market, "market", "market.");
}

/** The assets of these names, or with none the whole market. */
export function partOf(market: GivenMarket, assets?: unknown): MarketPart {
  const picked = assetPicker(market)(assets);
  const relabel = relabeller(picked, assets !== undefined);
  return { input: picked, market: picked.market, count: picked.count, relabel };
}

export function namesOf(part: MarketPart): readonly string[] {
  const [{ market }, fields] = [part, marketFields()];
  return withPlacesOf(part, () => {
    const spots = [read(fields.spots, market.spots, "market.spots", "market.spots")].flat();
    const names = read(fields.names, market.names, "market.names", "market.names");
    return onePerAsset("market.names", names ?? spots.map((_, i) => `S${i + 1}`), spots.length);
  });
}

/** Checks some assets as a price does, and fits their smiles. */
export function checkPart(part: MarketPart, maturity: number | undefined, warnings: Set<string>): Market {
  const own: string[] = [];
  const checked = withPlacesOf(part, () => {
    const given = read(
      (schema ??= keyed(marketFields()) as Reader<Read<SquareMarketSpec>>),
      part.market,
      "market",
      "market.",
    );
    const market = checkMarket(given, false, own);
    if (maturity !== undefined) checkEscrow(market, maturity, own);
    return market;
  });
  for (const warning of own) warnings.add(part.relabel(warning));
  return checked;
}

/** A contract that is at fault gives a warning in place of a maturity, since the market can be shown without it. */
export function maturityIn(contract: unknown, market: GivenMarket, warnings: Set<string>): number | undefined {
  const onlyNamesAssets = isKeyed(contract) && Object.keys(contract).every((key) => sameWord(key, ["assets"]));
  if (contract === undefined || contract === null || onlyNamesAssets) return undefined;
  // With the real market its smiles would be fitted twice, and its faults taken for the contract's.
  const { date, holidays, names, spots } = market;
  const plain = { date, holidays, names, spots, vols: 0, rate: 0, correlation: 0 };
  try {
    const valid = validateSpec({ market: plain, contract });
    for (const warning of valid.warnings) warnings.add(warning);
    return maturityOf(valid.spec.contract);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.add(`The contract is left out: ${error.message}`);
    return undefined;
  }
}

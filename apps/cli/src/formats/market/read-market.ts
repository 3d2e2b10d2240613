import { InputError, LIMITS } from "@fullgrid/bs-pricing";
import { aboutAsync, nameOf } from "../../io/source";
import type { SpecFlags } from "../../options/flags";
import { readItems } from "../documents/book";
import { type Fields, fieldOf, folderOf, isFields } from "../documents/document";
import { explained } from "./origins";
import { isReference } from "./reference";
import { resolveOne } from "./resolve";
import { selectAll, selectAssets, type Selection } from "./select";

export interface MarketFile {
  /** With numbers in place of its files, and only the chosen assets if any are named. Not yet validated. */
  readonly market: unknown;
  readonly contract?: unknown;
  /** Assets in the market as it was given. */
  readonly marketSize: number;
  /** The market files that were read. */
  readonly paths: readonly string[];
  readonly warnings: string[];
  /** Turns a message of the library about `market` into one that names the places and files that the user gave. */
  readonly explain: (message: string) => string;
}

/** The first item that has a market, or is one. */
async function findMarket(path: string, flags: SpecFlags): Promise<{ market: Fields; contract?: unknown }> {
  for await (const { value, fault } of readItems(path, flags)) {
    if (fault) throw new InputError(`${nameOf(path)}: ${fault}`);
    if (!isFields(value)) continue;
    const market = fieldOf(value, "market") ?? (fieldOf(value, "spots") === undefined ? undefined : value);
    if (isFields(market)) return { market, contract: fieldOf(value, "contract") };
  }
  throw new InputError(
    `${nameOf(path)} has no market. Give a spec, a book with a shared market, or a market's fields.`,
  );
}

/** `assets` are chosen by an option, in place of the contract's. */
function select(market: Fields, contract: unknown, assets?: readonly string[]): Selection {
  if (!assets)
    return isFields(contract) && fieldOf(contract, "assets") !== undefined
      ? selectAssets(market, contract)
      : selectAll(market);
  try {
    return selectAssets(market, { assets });
  } catch (error) {
    if (!(error instanceof InputError) || !error.field?.startsWith("contract.assets")) throw error;
    throw new InputError(error.message.replace("contract.", "--"));
  }
}

/** The market of a spec, the shared market of a book, or a market in a file of its own. */
export async function readMarket(
  path: string,
  flags: SpecFlags & { readonly assets?: readonly string[] },
): Promise<MarketFile> {
  const { market: given, contract } = await findMarket(path, flags);
  return aboutAsync(path, async () => {
    const selection = select(given, contract, flags.assets);
    const { market, warnings, origins, paths } = await resolveOne({ ...selection, folder: folderOf(path) }, flags);
    const isSkipped = selection.indices.length > LIMITS.assets && isReference(fieldOf(given, "correlation"));
    const skipped = isSkipped
      ? [`The file of correlations is not read for more than ${LIMITS.assets} assets at once.`]
      : [];
    const explain = (message: string): string => explained(message, origins);
    return { market, contract, marketSize: selection.count, paths, warnings: [...warnings, ...skipped], explain };
  });
}

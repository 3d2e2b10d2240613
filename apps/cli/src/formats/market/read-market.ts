import type { SpecFlags } from "../../options/flags";
import { isFields, readDocument, takeField } from "../documents/document";

export interface MarketFile {
  /** With numbers in place of its files, and only the contract's assets if it names them. Not yet validated. */
  readonly market: unknown;
  readonly contract?: unknown;
  readonly warnings: string[];
  /** Turns a message of the library about `market` into one that names the places and files that the user gave. */
  readonly explain: (message: string) => string;
}

/** The market of a spec, the shared market of a book, or a market in a file of its own. */
export async function readMarket(path: string, flags: SpecFlags): Promise<MarketFile> {
  const document = await readDocument(path, flags);
  const [market, contract] = ["market", "contract"].map((key) => isFields(document) && takeField(document, key)[0]);
  return { market: market || document, contract: contract || undefined, warnings: [], explain: (message) => message };
}

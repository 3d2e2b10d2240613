import { dirname } from "node:path";
import { resolveOne } from "../../../src/formats/market/resolve";
import { selectAssets } from "../../../src/formats/market/select";
import { scratch } from "../../harness";

type Fields = Record<string, unknown>;

export const file = scratch();

const BASE = { date: "2026-03-02", names: ["ACME"], spots: [250], vols: 0.2, rate: 0.03 };

/** A market whose files are read from the scratch folder, where `text` is saved as data.csv. */
export async function resolve(text: string | Uint8Array, market: Fields, assets?: string[]) {
  const folder = dirname(file("data.csv", text));
  const read = await resolveOne({ ...selectAssets({ ...BASE, ...market }, { assets }), folder }, {});
  return { market: read.market, warnings: read.warnings.map((warning) => warning.replace(`${folder}/`, "")) };
}

export function data(settings: Fields = {}): Fields {
  return { file: "data.csv", ...settings };
}

/** Rows parted by " / ", to keep a table on one line of a test. */
export function csv(rows: string): string {
  return `${rows.replaceAll(" / ", "\n")}\n`;
}

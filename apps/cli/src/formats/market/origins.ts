// The library sees a contract's own assets, as numbers. Its messages must name the places and files that the user gave.

/** Plain JSON. */
export interface Origins {
  /** Of each of the contract's assets in the market as it was given. */
  readonly indices: readonly number[];
  /** The fields of the market that were keyed by name, and the names of the contract's assets. */
  readonly keyed?: { readonly fields: readonly string[]; readonly names: readonly string[] };
  /** The file behind each place of the contract's market, such as `market.dividends[0].cash`. */
  readonly files: Readonly<Record<string, string>>;
}

const PLACE = /\bmarket\.(names|spots|vols|dividends|quanto|correlation|rate)\b((?:\[\d+\]|\.[a-z]\w*)*)/g;
const PAIR = /(?<=[( ])\[(\d+)\]\[(\d+)\]/g;

export function explained(message: string, { indices, keyed, files }: Origins): string {
  const original = (key: string, at: string): string =>
    keyed?.fields.includes(key) ? `.${keyed.names[Number(at)]}` : `[${indices[Number(at)] ?? at}]`;
  const pairs = message.startsWith("market.correlation is not symmetric")
    ? message.replace(PAIR, (_, i: string, j: string) =>
        (original("correlation", i) + original("correlation", j)).replace(/^\./, ""),
      )
    : message;
  const named = new Set<string>();
  return pairs.replace(PLACE, (place, key: string, rest: string) => {
    const leading = key === "correlation" ? /^(\[\d+\]){1,2}/ : /^\[\d+\]/;
    const own = `market.${key}${rest.replace(leading, (list) => list.replace(/\[(\d+)\]/g, (_, at: string) => original(key, at)))}`;
    const [, file] = Object.entries(files).find(([from]) => place.startsWith(from)) ?? [];
    if (file === undefined || named.has(file)) return own;
    named.add(file);
    return `${own} (from ${file})`;
  });
}

import { refuse } from "../input/input-error";
import { counted, listed, shown } from "../input/phrases";
import { nearestWord } from "../input/suggest";

/** Finds assets by name, in any letter case. `source` is where the names stand, such as `market.names`. */
export class Roster {
  readonly names: readonly string[];
  readonly source: string;
  private readonly first = new Map<string, number>();
  private readonly repeats = new Map<number, number>();

  constructor(names: ArrayLike<unknown>, source: string) {
    this.names = Array.from(names, (name) => String(name).trim());
    this.source = source;
    this.names.forEach((name, asset) => {
      const earlier = this.find(name);
      if (earlier === undefined) this.first.set(keyOf(name), asset);
      else this.repeats.set(earlier, asset);
    });
  }

  find(name: string): number | undefined {
    return this.first.get(keyOf(name));
  }

  /** The asset that an entry of `contract.assets` names. */
  pick(field: string, name: string): number {
    const asset = this.find(name);
    if (asset === undefined) {
      const nearest = nearestWord(name, this.names);
      const mend = nearest ? `Did you mean "${nearest}"?` : `Give a name out of ${this.source}.`;
      refuse(
        field,
        `is ${shown(name)}, which is not among the market's ${counted(this.names.length, "asset")}. ${mend}`,
      );
    }
    const again = this.repeats.get(asset);
    if (again === undefined) return asset;
    const fact = `is ${shown(this.names[again])}, which repeats ${this.source}[${asset}]`;
    return refuse(`${this.source}[${again}]`, `${fact}. Give each asset its own name.`);
  }

  /** The asset that a key of `field` names. */
  ofKey(field: string, key: string): number {
    const asset = this.find(key);
    if (asset !== undefined) return asset;
    const nearest = nearestWord(key, this.names);
    const mend = nearest ? `Did you mean "${nearest}"? ` : "";
    return refuse(
      placeOfKey(field, key),
      `is no asset. ${mend}By ${this.source}, they are ${listed(this.names, "and")}.`,
    );
  }

  /** The values of an object that is keyed by name, under their assets' indices. */
  entriesOf(field: string, byName: Readonly<Record<string, unknown>>): Map<number, unknown> {
    const entries = new Map<number, unknown>();
    for (const [key, value] of Object.entries(byName)) {
      const asset = this.ofKey(field, key);
      if (entries.has(asset)) refuse(placeOfKey(field, key), "is given twice, in different letter case. Remove one.");
      entries.set(asset, value);
    }
    return entries;
  }

  /** `entries` as a list for these assets. `mend` says what to do for one that has none. */
  inOrder(field: string, entries: ReadonlyMap<number, unknown>, assets: readonly number[], mend: string): unknown[] {
    const absent = assets.filter((asset) => !entries.has(asset)).map((asset) => this.names[asset]);
    if (absent.length > 0) refuse(field, `has no entry for ${listed(absent, "or")}. ${mend}`);
    return assets.map((asset) => entries.get(asset));
  }
}

/** An accent may be one character with its letter, or two. */
function keyOf(name: string): string {
  return name.trim().normalize().toLowerCase();
}

export function placeOfKey(field: string, key: string): string {
  return `${field}.${shown(key).slice(1, -1)}`;
}

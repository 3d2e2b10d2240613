import { InputError } from "@fullgrid/bs-pricing";
import { resolve } from "node:path";
import type { EncodingFlag } from "../../options/flags";
import { loadCorrelations } from "./correlation/read";
import type { CorrelationSource } from "./correlation/source";
import type { FileReference } from "./reference";
import { nameKey, openSheet, type Sheet } from "./sheet";
import { loadTable, type Table } from "./table/load";

/** A file's contents, and what is to be said of it to everyone who uses it. */
export interface Loaded<Contents> {
  readonly contents: Contents;
  readonly warnings: readonly string[];
}

type Partners = Map<string, Set<string>>;

function addPartners(partners: Partners, keys: readonly string[]): void {
  for (const key of keys) {
    const others = partners.get(key) ?? new Set<string>();
    partners.set(key, others);
    for (const other of keys) others.add(other);
  }
}

function remembered<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

/** References that parse a file in the same way share one reading of it. */
function keyOf({ path, delimiter, decimal }: FileReference): string {
  return [resolve(path), delimiter, decimal].join("\0");
}

/** The market files of one run. Each is read once, so say all that is wanted of it before asking for it. */
export class MarketFiles {
  /** Of the files that have been read. */
  readonly paths = new Set<string>();
  private readonly flags: EncodingFlag;
  private readonly names = new Map<string, Set<string>>();
  private readonly pairs = new Map<string, { byName: Partners; byPosition: Partners }>();
  private readonly tables = new Map<string, Promise<Loaded<Table>>>();
  private readonly matrices = new Map<string, Promise<Loaded<CorrelationSource>>>();

  constructor(flags: EncodingFlag) {
    this.flags = flags;
  }

  wantRows(reference: FileReference, name: string | undefined): void {
    const names = remembered(this.names, keyOf(reference), () => new Set());
    if (name !== undefined) names.add(nameKey(name));
  }

  wantPairs(reference: FileReference, names: readonly string[], indices: readonly number[]): void {
    const { byName, byPosition } = this.pairsOf(reference);
    addPartners(byName, names.map(nameKey));
    addPartners(byPosition, indices.map(String));
  }

  table(reference: FileReference): Promise<Loaded<Table>> {
    const key = keyOf(reference);
    const wanted = this.names.get(key) ?? new Set();
    return remembered(this.tables, key, () => this.load(reference, (sheet, warn) => loadTable(sheet, wanted, warn)));
  }

  correlations(reference: FileReference): Promise<Loaded<CorrelationSource>> {
    const wanted = this.pairsOf(reference);
    return remembered(this.matrices, `${keyOf(reference)}\0${reference.column}`, () =>
      this.load(reference, (sheet, warn) => loadCorrelations(sheet, wanted, reference, warn)),
    );
  }

  private pairsOf(reference: FileReference): { byName: Partners; byPosition: Partners } {
    return remembered(this.pairs, keyOf(reference), () => ({ byName: new Map(), byPosition: new Map() }));
  }

  private async load<Contents>(
    reference: FileReference,
    parse: (sheet: Sheet, warn: (warning: string) => void) => Promise<Contents>,
  ): Promise<Loaded<Contents>> {
    const { path } = reference;
    const warnings: string[] = [];
    this.paths.add(path);
    const sheet = await openSheet(reference, this.flags, (warning) => warnings.push(warning));
    try {
      return { contents: await parse(sheet, (warning) => warnings.push(`${path}: ${warning}`)), warnings };
    } catch (error) {
      throw error instanceof InputError && !error.message.includes(path)
        ? new InputError(`${path}: ${error.message}`)
        : error;
    } finally {
      await sheet.rest.return(undefined);
    }
  }
}

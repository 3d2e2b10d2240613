import { InputError, LIMITS } from "@fullgrid/bs-pricing";
import { about } from "../../io/source";
import type { SpecFlags } from "../../options/flags";
import { type Fields, fieldOf } from "../documents/document";
import { readCorrelations } from "./correlation/read";
import { readCurve } from "./curve";
import { readDividends } from "./dividends";
import { MarketFiles } from "./files";
import type { Origins } from "./origins";
import { type Occurrence, withFilesReplaced } from "./places";
import { type FileReference, readReference } from "./reference";
import type { Selection } from "./select";
import type { Asset } from "./table/reading";
import { readVols } from "./vols";

/** A contract's market, and the folder from which its paths count. */
export interface Request extends Selection {
  readonly folder: string;
}

export interface Resolved {
  /** Numbers alone. */
  readonly market: Fields;
  readonly warnings: readonly string[];
  readonly origins: Origins;
}

interface Use extends Occurrence {
  readonly reference: FileReference;
}

type Value = { readonly value: unknown; readonly warnings: readonly string[] };

function placeOf({ key, part }: Occurrence, index: number | undefined): string {
  return `market.${key}${index === undefined ? "" : `[${index}]`}${part}`;
}

function usesOf({ market, indices, names, byName, folder }: Request): Use[] {
  const uses: Use[] = [];
  withFilesReplaced(market, indices.length, (use) => {
    const { key, part, asset = 0, forAll } = use;
    const field = byName.includes(key)
      ? `market.${key}.${names[asset]}${part}`
      : placeOf(use, forAll ? undefined : indices[asset]);
    const reference = readReference(field, use.given, use.place, folder);
    const holds = use.place === "cash" || use.place === "forwards" ? use.place : reference.holds;
    uses.push({ ...use, reference: { ...reference, holds } });
  });
  return uses;
}

/** One asset has no pairs, and no contract has more than the limit. */
function needsPairs({ indices }: Request): boolean {
  return indices.length > 1 && indices.length <= LIMITS.assets;
}

function assetOf({ market, names, indices, count }: Request, { asset = 0, forAll, reference, key }: Use): Asset {
  const spots = fieldOf(market, "spots");
  const spot = Number(Array.isArray(spots) ? spots[asset] : spots);
  if (!(spot > 0 && spot < Infinity))
    throw new InputError(`market.spots[${indices[asset]}] is not a spot. Give a number above zero.`);
  // One foreign curve may well serve many assets, whatever heads its column.
  const sharesFile = forAll && count > 1 && reference.name === undefined && key !== "quanto";
  return { name: names[asset], spot, sharesFile };
}

/** Puts numbers in the place of a market's files. One resolver serves a whole run, and reads each file once. */
export class MarketResolver {
  private readonly files: MarketFiles;
  private readonly repair: boolean;
  /** What each asset's files gave, for the contracts that share it. */
  private readonly values = new Map<string, Promise<Value>>();

  constructor(flags: SpecFlags) {
    this.files = new MarketFiles(flags);
    this.repair = flags.repairCorrelation ?? false;
  }

  /** The files that have been read. */
  get paths(): string[] {
    return [...this.files.paths];
  }

  /** Notes what a market needs of its files, and tells whether it has any. All of this comes before any `resolve`. */
  want(request: Request): boolean {
    const uses = usesOf(request);
    for (const { reference, place, asset } of uses) {
      if (place !== "correlation")
        this.files.wantRows(reference, reference.name ?? (asset === undefined ? undefined : request.names[asset]));
      else if (needsPairs(request)) this.files.wantPairs(reference, request.names, request.indices);
    }
    return uses.length > 0;
  }

  async resolve(request: Request): Promise<Resolved> {
    const { market, indices, names, byName } = request;
    const uses = usesOf(request);
    const values: Value[] = [];
    for (const use of uses)
      values.push(await (use.place === "correlation" ? this.correlations(request, use) : this.series(request, use)));
    let next = 0;
    return {
      market: uses.length === 0 ? market : withFilesReplaced(market, indices.length, () => values[next++].value),
      warnings: [...new Set(values.flatMap(({ warnings }) => warnings))],
      origins: {
        indices,
        ...(byName.length > 0 && { keyed: { fields: byName, names } }),
        files: Object.fromEntries(uses.map((use) => [placeOf(use, use.asset), use.reference.path])),
      },
    };
  }

  private async correlations(request: Request, { reference }: Use): Promise<Value> {
    if (!needsPairs(request)) return { value: undefined, warnings: [] };
    const { contents, warnings: loading } = await this.files.correlations(reference);
    const warnings = [...loading];
    const reading = {
      reference,
      style: contents.style,
      warn: (warning: string) => warnings.push(`${reference.path}: ${warning}`),
    };
    return {
      value: about(reference.path, () => readCorrelations(contents, { ...request, repair: this.repair }, reading)),
      warnings,
    };
  }

  private series(request: Request, use: Use): Promise<Value> {
    const { reference, place } = use;
    const asset = use.asset === undefined ? undefined : assetOf(request, use);
    const given = fieldOf(request.market, "date");
    const date = given === undefined ? undefined : String(given).trim();
    const key = JSON.stringify([reference, place, asset, date]);
    const value =
      this.values.get(key) ??
      this.files.table(reference).then(({ contents, warnings: loading }) => {
        const warnings = [...loading];
        const reading = {
          reference,
          date,
          style: contents.style,
          warn: (warning: string) => warnings.push(`${reference.path}: ${warning}`),
        };
        const read = (): unknown => {
          if (!asset || place === "curve") return readCurve(contents, { ...reading, asset });
          if (place === "vols") return readVols(contents, { ...reading, asset });
          const dividends = readDividends(contents, { ...reading, asset });
          return place === "cash" ? dividends.cash : dividends;
        };
        return { value: about(reference.path, read), warnings };
      });
    this.values.set(key, value);
    return value;
  }
}

/** For a command that has one market. */
export async function resolveOne(request: Request, flags: SpecFlags): Promise<Resolved & { readonly paths: string[] }> {
  const resolver = new MarketResolver(flags);
  resolver.want(request);
  return { ...(await resolver.resolve(request)), paths: resolver.paths };
}

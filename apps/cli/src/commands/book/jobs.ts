import { type Fields, isFields, takeField } from "../../formats/documents/document";
import { mergeSettings, withOverrides } from "../../formats/documents/overrides";
import { warn } from "../../io/terminal";
import type { SpecFlags } from "../../options/flags";
import type { Entry } from "../../formats/documents/book";
import type { Draft } from "./markets";

/** What the contracts of a book have in common. */
export interface Shared {
  readonly market?: unknown;
  readonly solver?: unknown;
  /** From which the shared market's paths count. */
  readonly folder?: string;
}

function sections(fields: Fields): Shared & { readonly others: Fields } {
  const [market, rest] = takeField(fields, "market");
  const [solver, others] = takeField(rest, "solver");
  return { market, solver, others };
}

/** An item's own market replaces the shared one, and its settings are laid over the shared ones. */
function specOf(fields: Fields, shared: Shared): Fields {
  const [nested, beside] = takeField(fields, "spec");
  const { market, solver, others } = sections(isFields(nested) ? { ...nested, ...beside } : fields);
  // A contract's fields may stand right beside its id.
  const contract = takeField(others, "payoff")[0] === undefined ? others : { contract: others };
  return { ...contract, market: market ?? shared.market, solver: mergeSettings(shared.solver, solver) };
}

function idOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
}

/** An item with nothing but a market or settings gives them to the contracts after it. */
function asShared({ value, fault }: Entry): Shared | undefined {
  if (fault || !isFields(value) || Object.keys(value).length === 0) return undefined;
  const { others, ...shared } = sections(value);
  return Object.keys(others).length === 0 ? shared : undefined;
}

/** The place of a damaged item that should have given each shared part. */
type Lost = { readonly market?: string; readonly solver?: string };

/** What an unusable item was meant to share. The contracts after it must not be priced as if it were not there. */
function lostWith({ place, value, text = JSON.stringify(value) }: Entry): Lost {
  if (/\b(id|contract|payoff)\b/i.test(text)) return {};
  return {
    ...(/\b(market|spots)\b/i.test(text) && { market: place }),
    ...(/\bsolver\b/i.test(text) && { solver: place }),
  };
}

function missingShare(fields: Fields, lost: Lost): string | undefined {
  const place = lost.solver ?? (lost.market && specOf(fields, {}).market === undefined ? lost.market : undefined);
  return place && `it depends on ${place}, which could not be read. Correct that.`;
}

/** An item's keys are laid over those of its `spec`, and one of two that are the same would be lost. */
function repeatedKey(fields: Fields): string | undefined {
  const [nested] = takeField(fields, "spec");
  const keys = [fields, isFields(nested) ? nested : {}].flatMap((part) =>
    Object.keys(part).filter((key) => part[key] !== null),
  );
  const lower = keys.map((key) => key.trim().toLowerCase());
  return keys.find((_, at) => lower.indexOf(lower[at]) < at);
}

function faultOf({ place, value, fault }: Entry, id: string, seen: ReadonlySet<string>): string | undefined {
  if (fault) return fault;
  if (!isFields(value)) return `${place} is not an object. Give it an id and a contract.`;
  const twice = repeatedKey(value);
  if (twice) return `${place} gives "${twice}" twice. Remove one.`;
  if (id === "") return `${place} has no id. Give it one, as text or a whole number.`;
  return seen.has(id) ? `${place} repeats the id of an earlier contract. Give it its own.` : undefined;
}

/** One for every contract, readable or not. `folder` is the book's. */
export async function* draftsOf(
  entries: AsyncIterable<Entry>,
  folder: string,
  defaults: Shared,
  flags: SpecFlags,
): AsyncGenerator<Draft> {
  const seen = new Set<string>();
  let shared = defaults;
  let lost: Lost = {};
  let unused: string | undefined;
  for await (const entry of entries) {
    const update = asShared(entry);
    if (update) {
      unused = entry.place;
      shared = {
        ...(update.market ? { market: update.market, folder } : shared),
        solver: update.solver ?? shared.solver,
      };
      lost = { market: update.market ? undefined : lost.market, solver: update.solver ? undefined : lost.solver };
      continue;
    }
    unused = undefined;
    const [given, fields] = isFields(entry.value) ? takeField(entry.value, "id") : [undefined, {}];
    const id = idOf(given);
    const ownFault = faultOf(entry, id, seen);
    if (ownFault) lost = { ...lost, ...lostWith(entry) };
    // A copy, since a slice of a line would keep the whole chunk of the file in memory.
    else seen.add(Buffer.from(id).toString());
    const fault = ownFault ?? missingShare(fields, lost);
    if (fault) {
      yield { id, fault };
      continue;
    }
    const spec = withOverrides(specOf(fields, shared), flags) as Fields;
    const { repairCorrelation } = flags;
    yield { id, spec, repairCorrelation, folder: spec.market === shared.market ? shared.folder : folder };
  }
  if (unused && seen.size > 0)
    warn(`${unused} is not used: a shared market or solver holds for the contracts below it.`);
}

// The places of a market where a file may stand.
import { InputError } from "@fullgrid/bs-pricing";
import { type Fields, fieldOf, isFields, takeField } from "../documents/document";
import { isReference, type Place } from "./reference";

/** A file that stands in a market. */
export interface Occurrence {
  readonly given: Fields;
  readonly place: Place;
  /** Such as "vols", and what follows its index, such as ".cash". */
  readonly key: string;
  readonly part: string;
  /** Among the market's assets. Absent for the rate and the correlations. */
  readonly asset?: number;
  /** Whether it is given once for all assets. */
  readonly forAll: boolean;
}

/** What is to stand in the place of a file. */
type Replace = (occurrence: Occurrence) => unknown;

/** The fields of an asset's entry that may be files. */
const PARTS: Readonly<Record<string, Readonly<Record<string, Place>>>> = {
  vols: {},
  dividends: { yield: "curve", cash: "cash", forwards: "forwards" },
  quanto: { rate: "curve" },
};

function mapFields(fields: Fields, change: (key: string, value: unknown) => unknown): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [key, change(key.trim().toLowerCase(), value)]),
  );
}

function holdsFile(key: string, entry: unknown): boolean {
  if (isReference(entry)) return key !== "quanto";
  return isFields(entry) && Object.keys(PARTS[key]).some((part) => isReference(fieldOf(entry, part)));
}

function entryWith(entry: unknown, at: Omit<Occurrence, "given" | "place" | "part">, replace: Replace): unknown {
  if (!isFields(entry) || !holdsFile(at.key, entry)) return entry;
  if (isReference(entry))
    return replace({ ...at, given: entry, place: at.key === "vols" ? "vols" : "dividends", part: "" });
  const parts = PARTS[at.key];
  const replaced = mapFields(entry, (part, given) =>
    Object.hasOwn(parts, part) && isReference(given)
      ? replace({ ...at, given, place: parts[part], part: `.${part}` })
      : given,
  );
  if (!isReference(fieldOf(entry, "forwards"))) return replaced;
  // A file of forwards brings its own times.
  if (fieldOf(entry, "times") !== undefined)
    throw new InputError("market.dividends has times beside a file of forwards, which has its own. Remove them.");
  const [forwards, others] = takeField(replaced, "forwards");
  return { ...others, ...(isFields(forwards) && forwards) };
}

/** A market of `count` assets with each of its files replaced. A file for all assets is replaced once for each. */
export function withFilesReplaced(market: Fields, count: number, replace: Replace): Fields {
  return mapFields(market, (key, value) => {
    if (isReference(value) && (key === "rate" || key === "correlation")) {
      return replace({ given: value, place: key === "rate" ? "curve" : key, key, part: "", forAll: true });
    }
    if (!Object.hasOwn(PARTS, key)) return value;
    const forAll = !Array.isArray(value);
    if (forAll && !holdsFile(key, value)) return value;
    const entries: unknown[] = Array.isArray(value) ? value : Array.from({ length: count }, () => value);
    // The library refuses a list of another length.
    return entries.length === count
      ? entries.map((entry, asset) => entryWith(entry, { key, asset, forAll }, replace))
      : entries.map(() => 0);
  });
}

import { InputError } from "@fullgrid/bs-pricing";
import { isAbsolute, join } from "node:path";
import { type Fields, isFields, takeField } from "../documents/document";

/** What may stand beside `file`, to settle what the file itself leaves open. */
const CHOICES = {
  holds: ["zeroRates", "discountFactors", "implied", "localVol", "cash", "yield", "forwards"],
  unit: ["decimal", "percent", "bp"],
  strikes: ["absolute", "percent", "fraction"],
  rows: ["times", "strikes"],
  timeUnit: ["years", "months", "days"],
  dateOrder: ["day-first", "month-first"],
  decimal: ["point", "comma"],
  delimiter: ["comma", "semicolon", "tab", "pipe", "space"],
} as const;

type Choices = { readonly [Key in keyof typeof CHOICES]?: (typeof CHOICES)[Key][number] };

export type Holds = NonNullable<Choices["holds"]>;

/** A `{ "file": … }` of a market. */
export interface FileReference extends Choices {
  /** From the working folder. */
  readonly path: string;
  /** What the file calls the asset, or the curve. */
  readonly name?: string;
  /** The header of the values. */
  readonly column?: string;
}

const SERIES = ["name", "column", "holds", "unit", "timeUnit", "dateOrder", "decimal", "delimiter"] as const;

/** The keys that count in each place where a file may stand, and what the file may hold there. */
const PLACES = {
  curve: { keys: SERIES, holds: ["zeroRates", "discountFactors"] },
  vols: { keys: [...SERIES, "strikes", "rows"], holds: ["implied", "localVol"] },
  dividends: { keys: SERIES, holds: ["cash", "yield", "forwards"] },
  cash: { keys: SERIES.filter((key) => key !== "unit"), holds: ["cash"] },
  forwards: { keys: SERIES.filter((key) => key !== "unit"), holds: ["forwards"] },
  correlation: { keys: ["column", "unit", "decimal", "delimiter"], holds: [] },
} as const;

export type Place = keyof typeof PLACES;

export function isReference(value: unknown): value is Fields {
  return isFields(value) && takeField(value, "file")[0] !== undefined;
}

/** Advice to add one key, such as: add "unit": "percent" or "decimal" beside "file". */
export function settleBy(key: keyof FileReference, ...values: readonly string[]): string {
  return `Add "${key}": ${values.map((value) => `"${value}"`).join(" or ")} beside "file".`;
}

function textIn(field: string, value: unknown): string {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  if (text === "" || text.includes("\0")) throw new InputError(`${field} is not a name. Give it as text.`);
  return text;
}

function choiceIn(field: string, value: unknown, choices: readonly string[]): string {
  const plain = (word: string): string => word.replace(/[\s_-]/g, "").toLowerCase();
  const choice = choices.find((each) => plain(each) === plain(String(value)));
  if (!choice) throw new InputError(`${field} is ${JSON.stringify(value)}. Give ${choices.join(" or ")}.`);
  return choice;
}

/** `folder` is that of the document in which the reference stands. */
export function readReference(field: string, given: Fields, place: Place, folder: string): FileReference {
  const { keys, holds } = PLACES[place];
  const [file, others] = takeField(given, "file");
  const settings: Record<string, string> = {};
  let rest = others;
  for (const key of keys) {
    const [value, left] = takeField(rest, key);
    rest = left;
    if (value === undefined || value === null) continue;
    const isText = key === "name" || key === "column";
    const own = `${field}.${key}`;
    settings[key] = isText ? textIn(own, value) : choiceIn(own, value, key === "holds" ? holds : CHOICES[key]);
  }
  const [stray] = Object.keys(rest);
  if (stray) throw new InputError(`${field}.${stray} cannot stand beside file. The keys there are ${keys.join(", ")}.`);
  const written = textIn(`${field}.file`, file);
  const path = isAbsolute(written) ? written : join(folder, written);
  // A bare - would stand for standard input.
  return { ...settings, path: path === "-" ? "./-" : path };
}

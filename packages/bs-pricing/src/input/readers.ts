// The building blocks of the validator. Each reads what people type, and complains in words that follow a field's name.
import * as z from "zod/mini";
import { brief, counted, listed, shown } from "./phrases";
import { meantWord, nearestWord, sameWord } from "./suggest";

export type Reader<Value> = z.ZodMiniType<Value, unknown>;
export type Complain = (message: string, ...path: PropertyKey[]) => undefined;

export const NUMBER = "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
const LARGEST = 1e30;
const NO_FILES =
  "names a file. Only the fullgrid command reads files, and only for a curve, vols, dividends or the correlation matrix. Give the numbers here.";

/** Tidies the input, or complains of it, before the schema sees it. */
export function tidied<Value>(
  tidy: (input: unknown, complain: Complain) => unknown,
  schema: z.ZodMiniType<Value>,
): Reader<Value> {
  const first = z.transform((input, { issues }) =>
    tidy(input, (message, ...path) => void issues.push({ code: "custom", message, input, path })),
  );
  return z.pipe(first, schema);
}

export const PUNCTUATION =
  "Write a number with a point, not a decimal comma, and with no thousands separators. Put a list in square brackets.";

/** Such as "4,500" or "90,100,110", which may be one number or several. */
export function isPunctuated(input: unknown): boolean {
  return typeof input === "string" && /^[-+]?\d[\d.]*([,'’_\s]+\d[\d.]*)+\s*%?$/.test(input.slice(0, 100).trim());
}

/** The message for a value that is absent or of the wrong kind. */
export function expecting(wanted: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error({ input }) {
      if (input === undefined) return `is missing. Give ${wanted}.`;
      return `is ${shown(input)}. ${isPunctuated(input) ? PUNCTUATION : `Give ${wanted}.`}`;
    },
  };
}

export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { ...z.globalRegistry.get(schema), description });
  return schema;
}

export interface Range {
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  readonly below?: number;
}

/** A number that is not a share of anything, such as a price or a time. `wanted` says what to give. */
export function amount(wanted: string, range: Range = {}): Reader<number> {
  const tidy = (input: unknown, complain: Complain): unknown =>
    typeof input === "string" && input.trim().endsWith("%")
      ? complain(`is ${shown(input)}, but it cannot be a percentage. Give ${wanted}.`)
      : numberIn(input);
  return tidied(tidy, bounded(z.number(expecting(wanted)), range, expecting(wanted)));
}

/** A decimal that may be written as a percentage, or in basis points. Out of range, it asks whether one was meant. */
export function fraction(wanted: string, range: Range = {}): Reader<number> {
  const error = ({ input }: { input?: unknown }): string =>
    typeof input === "number" && Math.abs(input) >= 1 && within(input / 100, range)
      ? `is ${input}, which means ${brief(100 * input)}%. Did you mean ${input} percent? Write ${brief(input / 100)} or "${input}%".`
      : expecting(wanted).error({ input });
  const schema = bounded(z.number(expecting(wanted)), range, { error });
  z.globalRegistry.add(schema, { type: ["number", "string"], pattern: `^${NUMBER} ?(%|bp)$` });
  return tidied((input) => {
    const unit = typeof input === "string" ? /(%|bps?)$/i.exec(input.trim()) : null;
    const count = unit && numberIn(unit.input.slice(0, unit.index));
    // Dividing alone would turn "1.1%" into 0.011000000000000001.
    return typeof count === "number"
      ? Number((count / (unit?.[0] === "%" ? 100 : 1e4)).toPrecision(15))
      : numberIn(input);
  }, schema);
}

export function whole(min: number, max: number): Reader<number> {
  const message = expecting(`a whole number from ${min} to ${max}`);
  return tidied(numberIn, bounded(z.int(message), { min, max }, message));
}

/** The number that a text spells, or else the input as it is. */
export function numberIn(input: unknown): unknown {
  if (typeof input !== "string" || input.length > 100) return input;
  const text = input.trim().replace("−", "-");
  return new RegExp(`^${NUMBER}$`).test(text) ? Number(text) : input;
}

function within(value: number, { min = -LARGEST, above = -Infinity, max = LARGEST, below = Infinity }: Range): boolean {
  return value >= min && value > above && value <= max && value < below;
}

function bounded(schema: z.ZodMiniNumber, range: Range, message: ReturnType<typeof expecting>): z.ZodMiniNumber {
  const { min, above, max, below } = range;
  return schema.check(
    ...(min === undefined ? [] : [z.gte(min, message)]),
    ...(above === undefined ? [] : [z.gt(above, message)]),
    ...(max === undefined ? [] : [z.lte(max, message)]),
    ...(below === undefined ? [] : [z.lt(below, message)]),
    z.refine((value) => Math.abs(value) <= LARGEST && (above !== 0 || value >= 1 / LARGEST), {
      error: ({ input }) => `is ${shown(input)}, outside the sizes 1e-30 to 1e30 that can be priced. Use other units.`,
    }),
  );
}

/** One of a few words, in any letter case, or a desk's word for it. */
export function keyword<const Word extends string>(words: readonly Word[]): Reader<Word> {
  return tidied((input, complain) => wordIn(input, words, complain), z.enum(words));
}

export function wordIn(input: unknown, words: readonly string[], complain: Complain): string | undefined {
  const choices = listed(words, "or");
  if (typeof input !== "string") return complain(expecting(choices).error({ input }));
  const word = meantWord(input, words);
  if (word) return word;
  const nearest = nearestWord(input, words);
  return complain(`is ${shown(input)}. ${nearest ? `Did you mean "${nearest}"? ` : ""}Give ${choices}.`);
}

export function flag(): Reader<boolean> {
  const truth = (input: unknown): unknown => {
    if (typeof input !== "string") return input;
    return sameWord(input, ["true", "yes", "y", "on"])
      ? true
      : sameWord(input, ["false", "no", "n", "off"])
        ? false
        : input;
  };
  return tidied(truth, z.boolean(expecting("true or false")));
}

/** A list, or a typed array. Its length is checked before its entries are read. */
export function list<Value>(entry: Reader<Value>, what: string, least: number, most: number): Reader<Value[]> {
  const tidy = (input: unknown, complain: Complain): unknown => {
    if (namesFile(input)) return complain(NO_FILES);
    if (!isList(input)) return input;
    if (input.length >= least && input.length <= most) return Array.from(input);
    if (input.length === 0) return complain(`is empty. Give a list of ${what}.`);
    const fact = `has ${counted(input.length, "entry", "entries")}`;
    return complain(
      least === most ? `${fact}. Give ${least}: ${what}.` : `${fact}, over the limit of ${most}. Give fewer.`,
    );
  };
  return tidied(tidy, z.array(entry, expecting(`a list of ${what}`)).check(z.minLength(least), z.maxLength(most)));
}

export function isList(input: unknown): input is ArrayLike<unknown> {
  return Array.isArray(input) || (ArrayBuffer.isView(input) && "length" in input);
}

export function isKeyed(input: unknown): input is Record<string, unknown> {
  return typeof input === "object" && input !== null && !isList(input);
}

function namesFile(input: unknown): boolean {
  return isKeyed(input) && sameWord("file", Object.keys(input)) !== undefined;
}

/** One of two forms. `isSecond` tells them apart, so that a complaint is about the form that was meant. */
export function either<First, Second>(
  first: Reader<First>,
  second: Reader<Second>,
  isSecond: (input: unknown) => boolean,
): Reader<First | Second> {
  const tidy = (input: unknown, complain: Complain): unknown => {
    if (namesFile(input)) return complain(NO_FILES);
    const { data, error } = z.safeParse(isSecond(input) ? second : first, input);
    return error ? complain(error.issues[0].message, ...error.issues[0].path) : data;
  };
  return tidied(tidy, z.union([first, second]));
}

/** A value, or `null` where that has a meaning of its own. */
export function orNull<Value>(reader: Reader<Value>): Reader<Value | null> {
  return either(reader, z.null(), (input) => input === null);
}

/** Where keys that are often misplaced belong. */
export type Homes = Readonly<Record<string, readonly string[]>>;

/** Named fields, with keys in any letter case. A null counts as absent, as YAML gives one for an empty value. */
export function keyed<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  homes: Homes = {},
): Reader<z.output<z.ZodMiniObject<Shape, z.core.$strict>>> {
  return tidied((input, complain) => keysIn(input, Object.keys(shape), homes, complain), z.strictObject(shape));
}

export function keysIn(
  input: unknown,
  keys: readonly string[],
  homes: Homes,
  complain: Complain,
  { keepNulls = false } = {},
): Record<string, unknown> | undefined {
  const choices = listed(
    keys.filter((key) => key !== "$schema"),
    "and",
  );
  if (!isKeyed(input)) return complain(expecting(`an object with the keys ${choices}`).error({ input }));
  const result: Record<string, unknown> = {};
  for (const [typed, value] of Object.entries(input)) {
    if (value === undefined) continue;
    const key = sameWord(typed, keys);
    if (!key) {
      const home = Object.keys(homes).find((section) => sameWord(typed, homes[section]));
      const nearest = nearestWord(typed, keys);
      const mend = home
        ? `It belongs under ${home}.`
        : nearest
          ? `Did you mean "${nearest}"?`
          : `The keys are ${choices}.`;
      return complain(`is not a known key. ${mend}`, shown(typed).slice(1, -1));
    }
    if (key in result) return complain("is given twice, in different spellings. Remove one.", key);
    if (value !== null || keepNulls) result[key] = value;
  }
  return result;
}

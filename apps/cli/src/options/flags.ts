import { InvalidArgumentError, Option } from "commander";

export interface JsonFlag {
  readonly json?: boolean;
}

export interface EncodingFlag {
  readonly encoding?: string;
}

export interface SolverFlags {
  readonly method?: string;
  readonly tolerance?: number;
  readonly bits?: number;
  readonly timeSteps?: number;
  readonly maxRank?: number;
  readonly budget?: number;
  readonly keepTimes?: readonly number[];
}

export interface SpecFlags extends SolverFlags, JsonFlag, EncodingFlag {
  readonly repairCorrelation?: boolean;
}

export type DecimalMark = "." | ",";

export interface CsvFlags extends EncodingFlag {
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
}

/** A number as programs write it. Unlike `Number`, it takes neither blanks nor hexadecimal. */
export const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function plainNumber(text: string): number {
  return PLAIN_NUMBER.test(text.trim()) ? Number(text) : NaN;
}

function refuse(mend: string): never {
  throw new InvalidArgumentError(mend);
}

export function positiveNumber(text: string): number {
  const value = text.endsWith("%") ? plainNumber(text.slice(0, -1)) / 100 : plainNumber(text);
  return value > 0 && value < Infinity ? value : refuse("Give a positive number, such as 1e-4 or 30.");
}

export function countUpTo(limit: number): (text: string) => number {
  return (text) => {
    const value = plainNumber(text);
    if (!Number.isInteger(value) || value < 1) refuse("Give a whole number from 1.");
    return value <= limit ? value : refuse(`The limit is ${limit}.`);
  };
}

/** A time in years, as a decimal or a fraction. */
export function years(text: string): number {
  const [top, bottom = 1, ...rest] = text.split("/").map(plainNumber);
  const value = top / bottom;
  const valid = rest.length === 0 && value >= 0 && value < Infinity;
  return valid ? value : refuse("Give years from today, such as 0.25 or 1/365.");
}

export function spot(text: string): number {
  const value = plainNumber(text);
  return Number.isFinite(value) ? value : refuse("Give numbers with commas between them, such as 10,11.5,12.");
}

export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

export function keyword<T>(meanings: Readonly<Record<string, T>>): (text: string) => T {
  return (text) => {
    const word = text.toLowerCase().replaceAll("_", "-");
    if (Object.hasOwn(meanings, word)) return meanings[word];
    if (Object.values<unknown>(meanings).includes(word)) return word as T;
    return refuse(`Choose from: ${Object.keys(meanings).join(", ")}.`);
  };
}

export function option<T>(flags: string, description: string, parse?: (text: string) => T): Option {
  const plain = new Option(flags, description);
  return parse ? plain.argParser(parse) : plain;
}

export function jsonOption(): Option {
  return option("--json", "print one JSON value");
}

function encodingOption(): Option {
  return option("--encoding <name>", "code page of input that is not Unicode, such as windows-1250");
}

const METHODS = ["auto", "principal-axes", "time-stepping", "space-time"];

export function specOptions(): Option[] {
  const count = countUpTo(Infinity);
  const overrides = [
    option("--method <name>", METHODS.join(", "), keyword(Object.fromEntries(METHODS.map((name) => [name, name])))),
    option("--tolerance <share>", "largest error, relative to the price, such as 1e-4", positiveNumber),
    option("--budget <seconds>", "time after which a solve returns its best result", positiveNumber),
    option("--bits <n>", "fix the grid at 2^n points an asset", count),
    option("--time-steps <n>", "fix the number of time steps", count),
    option("--max-rank <n>", "cap the tensor-train rank", count),
  ];
  return [
    jsonOption(),
    option("--repair-correlation", "replace an invalid correlation matrix by the nearest valid one"),
    encodingOption(),
    ...overrides.map((override) => override.helpGroup("Overrides of the spec's solver section:")),
  ];
}

const CSV_GROUP = "For a CSV file whose form is not detected:";

export function csvOptions(): Option[] {
  const delimiters = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " " };
  return [
    option("--delimiter <name>", "comma, semicolon, tab, pipe or space", keyword(delimiters)),
    option("--decimal <name>", "the decimal mark: point or comma", keyword({ point: ".", comma: "," })),
  ].map((setting) => setting.helpGroup(CSV_GROUP));
}

export function scenarioOptions(): Option[] {
  const columns = option("--columns <list>", "each asset's column, by header or by number from 1", listOf(String));
  return [...csvOptions(), ...[columns, encodingOption()].map((each) => each.helpGroup(CSV_GROUP))];
}

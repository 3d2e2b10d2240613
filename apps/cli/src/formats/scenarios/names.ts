// Which asset a header stands for, under what terminals, vendors and people add to a name.
import { InputError } from "@fullgrid/bs-pricing";
import { isCurrency } from "../csv/numbers";
import type { CsvRecord } from "../csv/records";
import { cellText, isQuantity } from "../market/cells/cell";
import { wordsOf } from "../market/table/roles";
import { namesAnInput } from "./unused";

/** How a header names an asset, from the surest to the least sure. */
export const Likeness = { exact: 0, respelt: 1, decorated: 2, numbered: 3, doubtful: 4 } as const;

export interface Naming {
  readonly asset: number;
  readonly likeness: number;
}

export type Namer = (header: string) => Naming | undefined;

/** A column that stands for an asset. */
export interface NamedColumn extends Naming {
  readonly column: number;
}

/** Words that say only that a column holds a spot, or a move in one. */
const OF_A_SPOT =
  /^(spots?|prices?|px|last|close|closing|adj|mid|level|value|underlying|stock|share|asset|scenario|new|shocked|stressed|of|in|%|pct|percent|moves?|shocks?|shifts?|bumps?|change|chg|returns?|ret)$/;
/** Bloomberg's yellow keys and the exchanges' names. Any word of one or two letters may be an exchange's code too. */
const OF_A_LISTING =
  /^(equity|index|comdty|curncy|nyse|nasdaq|lse|xetra|tse|hkex|gbx|inc|corp|plc|ltd|(?!up|dn)[a-z]{1,2})$/;
/** Something else of an asset, besides the market's inputs. */
const NOT_A_SPOT =
  /\b(delta|gamma|vega|theta|pnl|p l|volume|initial|fixing|forward|fwd|log|name|id|isin|ticker|currency|ccy)\b/;
const NUMBERED = /^(?:s|spot|asset|stock|underlying) ?([1-9]\d*)$/;
const THE_SPOT = /^(spot|s|s0|underlying|stock)$/;
/** A longer cell is a sentence. */
const MOST_WORDS = 12;

function isDecoration(word: string): boolean {
  return OF_A_SPOT.test(word) || OF_A_LISTING.test(word) || isCurrency(word);
}

/** A spreadsheet drops the zeros in front of a ticker such as 0005. */
function tokensOf(text: string): string[] {
  return wordsOf(text)
    .split(" ")
    .map((word) => word.replace(/^0+(?=\d+$)/, ""))
    .filter((word) => word !== "");
}

/** A name without its listing: ACME for "ACME US Equity". */
function stemOf(name: string): string[] {
  const words = tokensOf(name);
  return words.slice(0, Math.max(words.findLastIndex((word) => !OF_A_LISTING.test(word)) + 1, 1));
}

/** Each asset by its key, but for keys that several share. */
function byKey(keys: readonly string[]): Map<string, number> {
  const own = (key: string): boolean => key !== "" && keys.indexOf(key) === keys.lastIndexOf(key);
  return new Map(keys.flatMap((key, asset) => (own(key) ? [[key, asset] as const] : [])));
}

/** S1, S2, ... may stand for assets in order, but not where they would mislead, as for S3 and S1 out of a larger market. */
function mayBeNumbered(names: readonly string[]): boolean {
  return names.every((name, asset) => !/^s\d+$/i.test(name) || name.toUpperCase() === `S${asset + 1}`);
}

export function namerOf(names: readonly string[]): Namer {
  const [whole, stems] = [tokensOf, stemOf].map((split) => byKey(names.map((name) => split(name).join(""))));
  const isNumbered = mayBeNumbered(names);

  /** What a run of a header's words names, given the rest of them. */
  function namingOf(run: readonly string[], rest: readonly string[]): Naming | undefined {
    const key = run.join("");
    const [asset, stemmed] = [whole.get(key), stems.get(key)];
    if (asset !== undefined && rest.length === 0) return { asset, likeness: Likeness.respelt };
    const number = isNumbered ? Number(NUMBERED.exec(run.join(" "))?.[1]) : NaN;
    const isTheSpot = names.length === 1 && THE_SPOT.test(key);
    if (asset === undefined && stemmed === undefined && !isTheSpot && !(number <= names.length)) return undefined;
    if (NOT_A_SPOT.test(rest.join(" ")) || namesAnInput(rest.join(" "))) {
      return undefined;
    }
    if (asset !== undefined)
      return { asset, likeness: rest.every(isDecoration) ? Likeness.decorated : Likeness.doubtful };
    // Another listing may be another share, as BRK.B is to BRK.A.
    const isBare = rest.every((word) => OF_A_SPOT.test(word) || isCurrency(word));
    if (stemmed !== undefined) return { asset: stemmed, likeness: isBare ? Likeness.decorated : Likeness.doubtful };
    if (!isBare) return undefined;
    return isTheSpot ? { asset: 0, likeness: Likeness.decorated } : { asset: number - 1, likeness: Likeness.numbered };
  }

  return (header) => {
    const text = cellText(header);
    if (names.includes(text)) return { asset: names.indexOf(text), likeness: Likeness.exact };
    const words = isQuantity(text) && !/^\d+$/.test(text) ? [] : tokensOf(text);
    if (words.length > MOST_WORDS) return undefined;
    const found = words
      .flatMap((_, from) => words.slice(from).map((_, more) => ({ from, to: from + more + 1 })))
      .flatMap(({ from, to }) => {
        const naming = namingOf(words.slice(from, to), words.toSpliced(from, to - from));
        return naming ? [{ ...naming, from, to }] : [];
      })
      .sort((a, b) => a.likeness - b.likeness || b.to - b.from - (a.to - a.from));
    const [best] = found;
    // Such as ACME/BOLT, which is of neither.
    const isShared = found.some(
      ({ asset, likeness, from, to }) =>
        asset !== best.asset && likeness === best.likeness && (to <= best.from || from >= best.to),
    );
    return found.length === 0 || isShared ? undefined : { asset: best.asset, likeness: best.likeness };
  };
}

/** Whether a column may hold spots, by the rows under its header. */
function mayHoldSpots(rows: readonly CsvRecord[], column: number): boolean {
  const cells = rows.map(({ cells }) => cellText(cells[column])).filter((cell) => cell !== "");
  return cells.length === 0 || cells.some(isQuantity);
}

/** For each asset, the columns that name it best. */
export function namedColumns(
  header: CsvRecord,
  rows: readonly CsvRecord[],
  names: readonly string[],
  namer = namerOf(names),
): NamedColumn[][] {
  const named = header.cells.flatMap((cell, column) => {
    const naming = namer(cell);
    return naming && (naming.likeness <= Likeness.respelt || mayHoldSpots(rows, column)) ? [{ ...naming, column }] : [];
  });
  return names.map((_, asset) => {
    const own = named.filter((each) => each.asset === asset);
    return own.filter(({ likeness }) => own.every((other) => likeness <= other.likeness));
  });
}

/** @throws InputError if several columns could be the one that is wanted. */
export function refuseRivals(header: CsvRecord, columns: readonly number[], wanted: string, mend: string): void {
  if (columns.length <= 1) return;
  const [numbers, titles] = [columns.map((at) => at + 1), columns.map((at) => cellText(header.cells[at]))];
  throw new InputError(
    `line ${header.line}: columns ${numbers.join(" and ")} could each be ${wanted} (${titles.join(", ")}). ${mend}`,
  );
}

/** Says which columns were taken for an asset on slight evidence. */
export function doubtfulNamings(
  header: CsvRecord,
  columns: readonly NamedColumn[],
  names: readonly string[],
): string[] {
  const pairs = columns
    .filter(({ likeness }) => likeness === Likeness.doubtful)
    .map(({ column, asset }) => `"${cellText(header.cells[column])}" as ${names[asset]}`);
  return pairs.length > 0
    ? [`These columns are read as spots: ${pairs.join(", ")}. Rename any that is something else.`]
    : [];
}

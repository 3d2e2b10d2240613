import type { EncodingFlag } from "../../options/flags";
import { markShownBy, type NumberStyle } from "../csv/numbers";
import { openCsv } from "../csv/open";
import { type CsvPiece, type CsvRecord, isFilled, recordsOf } from "../csv/records";
import { readText } from "../text/read";
import { cellText, digitsOf, isMissing } from "./cells/cell";
import { type FileReference, settleBy } from "./reference";

/** A CSV file of market data, opened. */
export interface Sheet {
  /** The first records, which are the whole of most files. */
  readonly head: readonly CsvRecord[];
  /** What follows them, not yet parsed. */
  readonly rest: AsyncGenerator<CsvPiece>;
  readonly delimiter: string;
  /** The style of the numbers in some of its records. */
  readonly styleOf: (records: readonly CsvRecord[]) => NumberStyle;
}

/** The head has this many characters and records, at least: any one asset's file, and the top of the widest matrix. */
const HEAD = { characters: 250_000, records: 12 };
/** Cells that show the decimal mark. */
const STYLE_CELLS = 5_000;

const DELIMITERS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " " };
const MARKS = { point: ".", comma: "," } as const;
const DECIMAL_KEY = { name: '"decimal"', mend: settleBy("decimal", "point", "comma").slice(0, -1) };

/** A spreadsheet's error, such as #REF! or #DIV/0!, is no comment. */
export function isComment(firstCell: string): boolean {
  return /^\s*(#(?![A-Z/0]+[!?])|\/\/)/.test(firstCell) && !isMissing(cellText(firstCell));
}

export function textsOf({ cells }: CsvRecord): string[] {
  return cells.map(cellText);
}

/** Up to its last filled cell. */
export function extentOf({ cells }: CsvRecord): number {
  return cells.findLastIndex(isFilled) + 1;
}

/** Such as the line under the header of a Markdown table. */
export function isRule({ cells }: CsvRecord): boolean {
  return cells.every((cell) => /^\s*(:?[-=_]{3,}:?)?\s*$/.test(cell));
}

export async function openSheet(
  reference: FileReference,
  flags: EncodingFlag,
  onWarning: (warning: string) => void,
): Promise<Sheet> {
  const { path, decimal } = reference;
  const text = readText(path, { encoding: flags.encoding, onWarning });
  const { delimiter, pieces } = await openCsv(
    { path, text },
    { delimiter: reference.delimiter && DELIMITERS[reference.delimiter] },
    2,
  );
  let [head, characters]: [CsvRecord[], number] = [[], 0];
  while (characters < HEAD.characters || head.length < HEAD.records) {
    const { done, value } = await pieces.next();
    if (done) break;
    head = head.concat(recordsOf(value.text, delimiter, value.line).filter((record) => !isRule(record)));
    characters += value.text.length;
  }
  const styleOf = (records: readonly CsvRecord[]): NumberStyle => {
    const cells = records.flatMap((record) => record.cells).slice(0, STYLE_CELLS);
    const shown = markShownBy(cells.map((cell) => digitsOf(cellText(cell))));
    return { stated: decimal && MARKS[decimal], shown, delimiter, setting: DECIMAL_KEY };
  };
  return { head, rest: pieces, delimiter, styleOf };
}

/** Most names need no tidying, and a large file has millions. */
const PLAIN_NAME = /^[\w.-]*$/;

/** Names match in any letter case, width and spacing. */
export function nameKey(name: string): string {
  return (PLAIN_NAME.test(name) ? name : cellText(name).normalize("NFKC").replace(/\s+/g, " ")).toLowerCase();
}

/** The same for names that differ only in their punctuation. */
export function lettersOf(name: string): string {
  return nameKey(name).replace(/[^\p{L}\d]/gu, "");
}

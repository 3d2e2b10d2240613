import { InputError } from "@fullgrid/bs-pricing";
import { peek } from "../../io/iterables";
import { nameOf } from "../../io/source";
import type { CsvFlags } from "../../options/flags";
import { isNumeric, markShownBy, type NumberStyle } from "./numbers";
import { type CsvPiece, type CsvRecord, isFilled, recordsOf, wholeRecords } from "./records";

export interface CsvFile {
  readonly delimiter: string;
  /** The first records, from which to tell the layout. */
  readonly sample: readonly CsvRecord[];
  /** The whole file, the sample included. */
  readonly pieces: AsyncGenerator<CsvPiece>;
}

const SAMPLE_CHARACTERS = 32_000;
const SAMPLE_RECORDS = 200;
/** A few titles and a header. */
const FEWEST_LINES = 5;

function isNumberOrPercent(cell: string): boolean {
  return isNumeric(cell.replace(/%\s*$/, ""));
}

/**
 * The delimiter that yields the most numbers. A tie goes against the comma, which may be a decimal mark, and against
 * the space, which may group thousands.
 */
function detectDelimiter(text: string, numbersWanted: number): string {
  const declared = /^"?sep=(.)"?$/im.exec(text.slice(0, 8));
  if (declared) return declared[1];

  const numbers = (delimiter: string): number => {
    const rows = recordsOf(text, delimiter).filter(({ cells }) => cells.length > 1);
    return rows.length === 0 ? -1 : rows.flatMap(({ cells }) => cells.filter(isNumberOrPercent)).length;
  };
  // One column shows no delimiter, and any comma in it is a decimal mark.
  const lines = text.split("\n").filter(isFilled);
  const firstNumber = lines.findIndex(isNumeric);
  const headed = firstNumber > 0 && lines[firstNumber - 1].includes(",");
  if (numbersWanted === 1 && firstNumber >= 0 && !headed && !/[;\t|]/.test(text)) {
    if (lines.filter(isNumeric).length >= lines.filter((line) => line.includes(",") && !isNumeric(line)).length) {
      return text.includes(",") ? ";" : ",";
    }
  }
  const scores = ["\t", ";", "|", ","].map((delimiter) => ({ delimiter, score: numbers(delimiter) }));
  const best = scores.reduce((leader, next) => (next.score > leader.score ? next : leader));
  if (best.score <= 0 && numbersWanted > 1 && numbers(" ") > 0) return " ";
  return best.score < 0 ? "," : best.delimiter;
}

export function sampleOf(text: string, delimiter: string): CsvRecord[] {
  return recordsOf(text, delimiter).slice(0, SAMPLE_RECORDS);
}

/** The whole lines that hold a text's first characters, and all the text again. */
async function linesUpTo(
  source: AsyncGenerator<string>,
  length: number,
): Promise<{ text: string; all: AsyncGenerator<string> }> {
  const { head, all } = await peek(source, length);
  const start = head.join("");
  return { text: start.slice(0, start.indexOf("\n", length) + 1 || undefined), all };
}

/** Reads the start of a table to learn its form. Each row is expected to hold at least `numbersWanted` numbers. */
export async function openCsv(
  source: { readonly path: string; readonly text: AsyncGenerator<string> },
  flags: CsvFlags,
  numbersWanted: number,
): Promise<CsvFile> {
  const first = await linesUpTo(source.text, SAMPLE_CHARACTERS);
  // A header may fill the sample, and only the numbers below it show the delimiter.
  const { text, all } =
    first.text.split("\n").length > FEWEST_LINES ? first : await linesUpTo(first.all, first.text.length + 1);
  const delimiter = flags.delimiter ?? detectDelimiter(text, numbersWanted);
  const sample = sampleOf(text, delimiter);
  if (sample.length === 0) throw new InputError(`${nameOf(source.path)} has no rows. Check that it is the right file.`);
  return { delimiter, sample, pieces: wholeRecords(all, delimiter) };
}

export function numberStyle(file: CsvFile, flags: CsvFlags, cells: readonly string[]): NumberStyle {
  return { stated: flags.decimal, shown: markShownBy(cells), delimiter: file.delimiter };
}

export const THOUSANDS_MEND = "Quote any cell that holds the delimiter, such as a number with a thousands separator";

/** Why a record's cells cannot be matched to `width` columns, if they cannot. */
export function shapeFault({ cells, fault }: CsvRecord, width: number): string | undefined {
  if (fault || cells.length <= width || !cells.slice(width).some(isFilled)) return fault;
  const surplus = cells.slice(width).filter(isFilled).join(" ");
  return `it has ${cells.length} cells for ${width} columns, with "${surplus}" left over. ${THOUSANDS_MEND}`;
}

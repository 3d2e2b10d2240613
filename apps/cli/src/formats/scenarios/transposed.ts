// A table with the assets down its side and a scenario in each column is turned, and then read like any other.
import { InputError } from "@fullgrid/bs-pricing";
import Papa from "papaparse";
import { MEGABYTE } from "../../io/source";
import { type CsvFile, sampleOf, shapeFault } from "../csv/open";
import { type CsvPiece, type CsvRecord, isFilled, recordsOf } from "../csv/records";
import { cellText, isQuantity } from "../market/cells/cell";
import { extentOf, isComment, textsOf } from "../market/sheet";
import { roleOf, wordsOf } from "../market/table/roles";
import { Likeness, type Namer, namerOf } from "./names";
import { headedBy } from "./parts";

/** The names may follow a row number or a sector. */
const SIDE_COLUMNS = [0, 1, 2];
/** Such a table cannot be streamed. */
const LARGEST = 16 * MEGABYTE;
/** Rows this wide leave no room in the sample for the names below them. */
const WIDE_ROW = 1_000;
const ROWS_A_PIECE = 2_000;

/** The column that holds the names, and for each asset the rows that name it there. */
interface Side {
  readonly column: number;
  readonly rows: readonly (readonly CsvRecord[])[];
}

function sideOf(records: readonly CsvRecord[], names: readonly string[], namer: Namer): Side {
  const sides = SIDE_COLUMNS.map((column) => {
    const rows = names.map((): CsvRecord[] => []);
    for (const record of records) {
      const naming = isComment(record.cells[0]) ? undefined : namer(record.cells[column] ?? "");
      const hasValues = (): boolean => record.cells.some((cell, at) => at > column && isQuantity(cellText(cell)));
      if (naming && naming.likeness <= Likeness.decorated && hasValues()) rows[naming.asset].push(record);
    }
    return { column, rows };
  });
  return sides.reduce((best, next) => (assetsOn(next) > assetsOn(best) ? next : best));
}

function assetsOn({ rows }: Side): number {
  return rows.filter(({ length }) => length > 0).length;
}

/** Whether the side holds the assets, rather than labels or spots that happen to equal their names. */
function isTransposed(records: readonly CsvRecord[], side: Side, names: readonly string[]): boolean {
  const labels = records.map(({ cells }) => cellText(cells[side.column]));
  // S1, S2, ... may number the scenarios.
  const isNumbering = labels.includes(`S${names.length + 1}`) && names.every((name, at) => name === `S${at + 1}`);
  const repeated = side.rows.find(({ length }) => length > 1);
  const holdsSpots = labels.some((label) => isQuantity(label) && !/^\d+$/.test(label));
  // A few whole numbers may equal tickers by chance.
  const hasWord = side.rows.flat().some(({ cells }) => !isQuantity(cellText(cells[side.column])));
  const isChance = !hasWord && 2 * assetsOn(side) <= names.length;
  if (isNumbering || holdsSpots || isChance || (repeated && names.length === 1)) return false;
  if (repeated) {
    const fact = `lines ${repeated[0].line} and ${repeated[1].line} are both for ${names[side.rows.indexOf(repeated)]}`;
    throw new InputError(`${fact}. Give each asset one column and each scenario one row, or the other way round.`);
  }
  const missing = names.filter((_, asset) => side.rows[asset].length === 0);
  if (missing.length === 0) return true;
  throw new InputError(
    `the assets run down column ${side.column + 1}, but no row is for ${missing.join(", ")}. Add it, or pass --columns.`,
  );
}

/** One line for each column of the file, so that a line's number is that of its column. */
function turnedLines(records: readonly CsvRecord[], side: Side, delimiter: string, warnings: string[]): string[] {
  const own = side.rows.flat();
  const top = Math.min(...own.map(({ line }) => line));
  const narrowest = Math.min(...own.map(({ cells }) => cells.length));
  const isTitle = (row: CsvRecord): boolean =>
    isComment(row.cells[0]) ? row.line > top || row.cells.length !== narrowest : extentOf(row) <= side.column + 1;
  const rows = records.filter((row) => !isTitle(row));
  const header = rows.findLast(
    (row) => row.line < top && row.cells.length >= narrowest - 1 && (row === rows[0] || !textsOf(row).some(isQuantity)),
  );
  const lacksCorner = header?.cells.length === narrowest - 1 && own.every((row) => extentOf(row) === narrowest);
  const labels = header && (lacksCorner ? ["", ...header.cells] : header.cells);
  const width = labels?.length ?? narrowest;
  for (const row of own) {
    const fault = shapeFault(row, width);
    if (fault) throw new InputError(`line ${row.line}: ${fault}.`);
  }
  const below = rows.filter(({ line }) => line > (header?.line ?? 0)).map(({ cells }) => cells);
  const table = labels ? [labels.with(side.column, "scenario"), ...below] : below;

  const unused: string[] = [];
  const lines = Array.from({ length: width }, (_, at) => {
    const holdsSpots = at > side.column && own.some(({ cells }) => isQuantity(cellText(cells[at])));
    const cells = table.map((row) => (row[at] ?? "").replaceAll("\n", " "));
    if (holdsSpots || at === side.column) return Papa.unparse([cells], { delimiter });
    if (cells.some(isFilled)) unused.push(cellText(labels?.[at]) || `column ${at + 1}`);
    return "";
  });
  if (unused.length > 0) warnings.push(`These columns hold no scenario, and are not used: ${unused.join(", ")}.`);
  return lines;
}

async function* joined(head: readonly CsvPiece[], rest?: AsyncGenerator<CsvPiece>): AsyncGenerator<CsvPiece> {
  yield* head;
  if (rest) yield* rest;
}

/** The file with its scenarios in rows. `turned` tells whether they were in its columns. */
export async function upright(
  file: CsvFile,
  names: readonly string[],
): Promise<{ file: CsvFile; turned: boolean; warnings: string[] }> {
  const { sample, delimiter, pieces } = file;
  const namer = namerOf(names);
  const asItIs = { file, turned: false, warnings: [] };
  if (headedBy(sample, names)?.named.some(([{ likeness }]) => likeness !== Likeness.numbered)) return asItIs;
  const { rows: seen } = sideOf(sample, names, namer);
  const mayHoldNames = ({ cells }: CsvRecord): boolean =>
    cells.length > WIDE_ROW || roleOf(wordsOf(cells[0])).role === "asset";
  if (seen.flat().length === 0 && !sample.some(mayHoldNames)) return asItIs;

  const head: CsvPiece[] = [];
  let size = 0;
  while (size <= LARGEST) {
    const { done, value } = await pieces.next();
    if (done) break;
    head.push(value);
    size += value.text.length;
  }
  const isWhole = size <= LARGEST;
  const records = isWhole ? head.flatMap(({ text, line }) => recordsOf(text, delimiter, line)) : sample;
  const side = sideOf(records, names, namer);
  const isTurned = isTransposed(records, side, names);
  if (!isWhole && (isTurned || sample[0].cells.length > WIDE_ROW)) {
    throw new InputError("a table with a scenario in each column is limited to 16 MB. Give each scenario a row.");
  }
  if (!isTurned) return { ...asItIs, file: { ...file, pieces: joined(head, pieces) } };

  const warnings = [`The assets run down column ${side.column + 1}, so each other column is read as a scenario.`];
  const lines = turnedLines(records, side, delimiter, warnings);
  const turned = Array.from({ length: Math.ceil(lines.length / ROWS_A_PIECE) }, (_, piece) => {
    const start = piece * ROWS_A_PIECE;
    return { text: `${lines.slice(start, start + ROWS_A_PIECE).join("\n")}\n`, line: start + 1 };
  });
  return {
    file: { delimiter, sample: sampleOf(turned[0].text, delimiter), pieces: joined(turned) },
    turned: true,
    warnings,
  };
}

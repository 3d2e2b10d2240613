import { type CsvPiece, type CsvRecord, isPlainlyQuoted, recordsOf } from "./records";

function cellOfLine(line: string, delimiter: string, column: number): string {
  let start = 0;
  for (let passed = 0; passed < column; passed++) {
    start = line.indexOf(delimiter, start) + 1;
    if (start === 0) return "";
  }
  const end = line.indexOf(delimiter, start);
  const cell = line.slice(start, end < 0 ? undefined : end);
  return cell.startsWith('"') ? cell.slice(1, -1) : cell;
}

/** A row that is cut into cells only on demand. */
export interface LazyRecord {
  readonly cell: (column: number) => string;
  readonly whole: () => CsvRecord;
}

/** The rows of a piece that are not blank. Looking at one cell of each costs a small part of parsing them all. */
export function* lazyRecords({ text, line }: CsvPiece, delimiter: string): Generator<LazyRecord> {
  if (delimiter === " " || !isPlainlyQuoted(text, delimiter)) {
    for (const record of recordsOf(text, delimiter, line)) {
      yield { cell: (column) => record.cells[column] ?? "", whole: () => record };
    }
    return;
  }
  for (const [at, row] of text.split("\n").entries()) {
    if (!/[^\s,;|"`]/.test(row)) continue;
    // A copy, since a slice would keep the whole piece in memory.
    const cells = (): string[] => Buffer.from(row).toString().replaceAll('"', "").split(delimiter);
    yield { cell: (column) => cellOfLine(row, delimiter, column), whole: () => ({ cells: cells(), line: line + at }) };
  }
}

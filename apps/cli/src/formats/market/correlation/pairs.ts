// Correlations with one pair of assets in each row.
import { InputError } from "@fullgrid/bs-pricing";
import { shapeFault } from "../../csv/open";
import { type CsvRecord, isFilled } from "../../csv/records";
import { lazyRecords } from "../../csv/select";
import { type Cell, cellAt, quoted } from "../cells/cell";
import { type FileReference, settleBy } from "../reference";
import { extentOf, nameKey, type Sheet } from "../sheet";
import { wordsOf } from "../table/roles";
import { type CorrelationSource, isValue, nameColumnsOf, type Partners, SAMPLE } from "./source";

/** A row of a pair is narrow, and looking further into a row of a large matrix would be slow. */
const WIDEST = 20;

function isPair(record: CsvRecord): boolean {
  return extentOf(record) <= WIDEST && nameColumnsOf(record).length >= 2 && record.cells.some(isValue);
}

/** A matrix may have two columns of names too, but then its header repeats one of them. */
export function holdsPairs(records: readonly CsvRecord[]): boolean {
  const top = records.slice(0, SAMPLE.rows);
  const [pairs, valued] = [top.filter(isPair), top.filter(({ cells }) => cells.some(isValue))];
  if (pairs.length <= valued.length / 2) return false;
  const [first] = pairs;
  const header = new Set(top[top.indexOf(first) - 1]?.cells.filter(isFilled).map(nameKey));
  return (
    first.cells.filter(isFilled).length === 3 ||
    !nameColumnsOf(first).some((at) => header.has(nameKey(first.cells[at])))
  );
}

function namesCorrelation(cell: string): boolean {
  return /\b(corr\w*|rho)\b|ρ/.test(wordsOf(cell));
}

/** The header need not stand right above the first pair, if rows between them have no value. */
function headerOf(above: readonly CsvRecord[], first: CsvRecord): CsvRecord | undefined {
  const wide = above.filter((record) => extentOf(record) >= extentOf(first) && !record.cells.some(isValue));
  return wide.findLast(({ cells }) => cells.some(namesCorrelation)) ?? wide.find((record) => record === above.at(-1));
}

function valueColumn(header: CsvRecord, first: CsvRecord, { column }: FileReference): number {
  const headed = (test: (text: string) => boolean): number[] =>
    header.cells.flatMap((cell, at) => (test(cell) ? [at] : []));
  const numeric = first.cells.flatMap((cell, at) => (isValue(cell) ? [at] : []));
  const likely = numeric.length > 1 ? headed(namesCorrelation) : numeric;
  const found = column === undefined ? likely : headed((cell) => nameKey(cell) === nameKey(column));
  if (found.length === 1) return found[0];
  if (column !== undefined)
    throw new InputError(`line ${header.line}: no one column is headed "${column}". Check the header.`);
  const mend =
    header.cells.length > 0 ? settleBy("column", ...numeric.map((at) => cellAt(header, at).text)) : "Add a header row.";
  throw new InputError(
    `line ${first.line}: the correlation may be in column ${numeric.map((at) => at + 1).join(" or ")}. ${mend}`,
  );
}

export async function loadPairs(
  sheet: Sheet,
  records: readonly CsvRecord[],
  wanted: Partners,
  { reference, warn }: { readonly reference: FileReference; readonly warn: (warning: string) => void },
): Promise<CorrelationSource> {
  const start = records.findIndex(isPair);
  const first = records[start];
  const header = headerOf(records.slice(0, start), first) ?? { cells: [], line: first.line - 1 };
  const rows = records.filter(({ line }) => line > header.line);
  const [[left, right], value] = [nameColumnsOf(first), valueColumn(header, first, reference)];
  const width = Math.max(extentOf(header), extentOf(first));
  const unused = first.cells.flatMap((cell, at) =>
    isFilled(cell) && ![left, right, value].includes(at) ? [cellAt(header, at)] : [],
  );
  for (const cell of unused) warn(`${cell.text ? quoted(cell) : `column ${cell.column}`} is not used.`);

  const found = new Map<string, Cell[]>();
  function keep(cell: (column: number) => string, whole: () => CsvRecord): void {
    const first = nameKey(cell(left));
    const partners = wanted.get(first);
    if (!partners) return;
    const second = nameKey(cell(right));
    if (!partners.has(second)) return;
    const [record, key] = [whole(), `${first}\n${second}`];
    const fault = shapeFault(record, width);
    if (fault) throw new InputError(`line ${record.line}: ${fault}.`);
    found.set(key, [...(found.get(key) ?? []), cellAt(record, value)]);
  }
  for (const row of rows)
    keep(
      (at) => row.cells[at] ?? "",
      () => row,
    );
  for await (const piece of sheet.rest)
    for (const { cell, whole } of lazyRecords(piece, sheet.delimiter)) keep(cell, whole);

  return {
    named: true,
    order: [],
    whole: false,
    isMatrix: false,
    cellsAt: (row, column) => found.get(`${row}\n${column}`) ?? [],
    has: () => true,
    title: wordsOf(cellAt(header, value).text),
    sample: rows.slice(0, SAMPLE.cells).map((row) => cellAt(row, value)),
    style: sheet.styleOf(rows.slice(0, SAMPLE.cells)),
  };
}

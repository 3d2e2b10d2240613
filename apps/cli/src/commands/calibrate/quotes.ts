import { InputError, type Quote, type Time, type ValidSpec } from "@fullgrid/bs-pricing";
import { type CsvFile, numberStyle, openCsv, shapeFault } from "../../formats/csv/open";
import { type CsvRecord, isFilled, recordsOf, summaryIn } from "../../formats/csv/records";
import { SPEC_BYTES } from "../../formats/documents/limits";
import {
  cellAt,
  cellText,
  digitsOf,
  hasValue,
  isQuantity,
  type Reading,
  refuseAt,
} from "../../formats/market/cells/cell";
import { isComment, isRule, textsOf } from "../../formats/market/sheet";
import { type Notation, notationsOf, spotReader } from "../../formats/scenarios/spots";
import { readText } from "../../formats/text/read";
import { collect } from "../../io/iterables";
import { about } from "../../io/source";
import { warn } from "../../io/terminal";
import type { CsvFlags } from "../../options/flags";
import { readPrice, readStrike, slipsOfUnit, type TitledCell } from "./amounts";
import { type Columns, findColumns, type PriceColumns } from "./columns";
import { readKind, readMaturities } from "./terms";

/** All that the rows of one file share. */
interface Context {
  readonly spec: ValidSpec;
  readonly columns: Columns;
  readonly reading: Reading;
  readonly notations: readonly Notation[];
  /** By line. */
  readonly maturities: ReadonlyMap<number, Time>;
}

function columnsOf({ price, bidAndAsk = [NaN, NaN], last }: PriceColumns): number[] {
  return [price, ...bidAndAsk, last].filter((at): at is number => Number.isInteger(at));
}

function readSpots(
  row: CsvRecord,
  { spec: { market }, columns, reading: { style }, notations }: Context,
): number[] | undefined {
  const read = (text: string, column: number, asset: number): number => {
    const known = Math.min(asset, market.spots.length - 1);
    const spot = spotReader(market.spots[known], notations[known], style)(text);
    return typeof spot === "number" ? spot : refuseAt(cellAt(row, column), `${market.names[known]} ${spot}.`);
  };
  const textAt = (at: number | undefined): string => (at === undefined ? "" : cellText(row.cells[at]));
  const own = columns.spots.map((at, asset) =>
    at === undefined || textAt(at) === "" ? undefined : read(textAt(at), at, asset),
  );
  const hasOwn = own.some((spot) => spot !== undefined);
  const listed = textAt(columns.spotList)
    .split(style.delimiter === "," ? /[\s,;|[\]]/ : /,?\s|[;|[\]]/)
    .filter(isFilled);
  const at = columns.spotList;
  if (at === undefined || listed.length === 0)
    return hasOwn ? own.map((spot, asset) => spot ?? market.spots[asset]) : undefined;
  if (hasOwn) refuseAt(cellAt(row, at), "the spots are given both here and under the assets' names. Keep one.");
  return listed.map((text, asset) => read(text, at, asset));
}

/** One row's quote, or in a chain its call and its put. A blank cell leaves the spec's value in force. */
function readRow(row: CsvRecord, context: Context): Quote[] {
  const { spec, columns, reading, maturities } = context;
  const cellIn = (at: number): TitledCell => ({ ...cellAt(row, at), title: cellText(columns.header.cells[at]) });
  const filled = (at: number | undefined): TitledCell | undefined =>
    at === undefined || cellIn(at).text === "" ? undefined : cellIn(at);
  const label = filled(columns.label)?.text.replace(/\s+/g, " ") ?? `line ${row.line}`;
  const [spots, strike] = [readSpots(row, context), filled(columns.strike)];
  const terms = {
    strike: strike && readStrike(strike, spots ?? spec.market.spots, spec, reading),
    maturity: maturities.get(row.line),
    spots,
  };
  const quoted = columns.prices.filter((side) => columnsOf(side).map(cellIn).some(hasValue));
  return (quoted.length > 0 ? quoted : columns.prices).map((side) => ({
    ...terms,
    ...readKind([...columns.kinds.map(cellIn), { ...cellIn(columnsOf(side)[0]), text: side.type ?? "" }]),
    label: columns.prices.length > 1 ? `${label} ${side.type}` : label,
    price: readPrice(side, cellIn, spec, reading),
  }));
}

/** The rows of quotes, without comments, and without the header where it comes again. */
function rowsUnder({ header, prices }: Columns, records: readonly CsvRecord[]): CsvRecord[] {
  const isQuote = (row: CsvRecord): boolean =>
    isComment(row.cells[0])
      ? /^\s*#\d+\s*$/.test(row.cells[0]) &&
        prices.flatMap(columnsOf).some((at) => at > 0 && isQuantity(cellText(row.cells[at])))
      : textsOf(row).join() !== textsOf(header).join();
  const rows = records.filter((row) => row.line > header.line && !isRule(row) && isQuote(row));
  if (rows.length === 0) throw new InputError("there are no quotes below the header. Add a row for each.");
  for (const row of rows) {
    const fault = shapeFault(row, header.cells.length);
    if (fault) throw new InputError(`line ${row.line}: ${fault}.`);
    const summary = summaryIn(row);
    if (summary) throw new InputError(`line ${row.line}: "${summary}" marks a summary, not a quote. Remove the row.`);
  }
  return rows;
}

function quotesIn(records: readonly CsvRecord[], file: CsvFile, spec: ValidSpec, flags: CsvFlags): Quote[] {
  const columns = findColumns(file.sample, spec.market.names);
  const rows = rowsUnder(columns, records);
  const columnAt = (at: number | undefined): { title: string; cells: string[] } =>
    at === undefined
      ? { title: "", cells: [] }
      : { title: cellText(columns.header.cells[at]), cells: rows.map(({ cells }) => cellText(cells[at])) };

  const { maturity } = columns;
  const numeric = [...columns.prices.flatMap(columnsOf), columns.strike, maturity, ...columns.spots];
  const style = numberStyle(
    file,
    flags,
    numeric.flatMap((at) => columnAt(at).cells.map(digitsOf)),
  );
  const reading = { reference: { path: "" }, style, date: spec.market.date, warn };
  const { notations, warnings } = notationsOf(columns.spots.map(columnAt), spec.market, style);
  const times = maturity === undefined ? [] : rows.map((row) => cellAt(row, maturity));
  const maturities = readMaturities(columnAt(maturity).title, times, spec, reading);

  warn(...columns.warnings, ...warnings);
  const quotes = rows.flatMap((row) => readRow(row, { spec, columns, reading, notations, maturities }));
  warn(...slipsOfUnit(quotes, spec));
  return quotes;
}

/** Every quote bears on the fit, so one bad row refuses the file. */
export async function readQuotes(path: string, spec: ValidSpec, flags: CsvFlags): Promise<Quote[]> {
  const file = await openCsv({ path, text: readText(path, flags, SPEC_BYTES) }, flags, 1);
  const records = (await collect(file.pieces)).flatMap(({ text, line }) => recordsOf(text, file.delimiter, line));
  return about(path, () => quotesIn(records, file, spec, flags));
}

import { InputError, type Market, type Quote } from "@fullgrid/bs-pricing";
import { columnsNamed, findColumn, fold, numberedNames } from "../../formats/csv/headers";
import { isNumeric, type NumberStyle, readNumber } from "../../formats/csv/numbers";
import { type CsvFile, numberStyle, openCsv, shapeFault } from "../../formats/csv/open";
import { type CsvRecord, isFilled, recordsOf } from "../../formats/csv/records";
import { SPEC_BYTES } from "../../formats/documents/limits";
import { readText } from "../../formats/text/read";
import { collect } from "../../io/iterables";
import { about } from "../../io/source";
import { warn } from "../../io/terminal";
import type { CsvFlags } from "../../options/flags";

type Assets = Pick<Market, "names" | "spots">;

/** The headers that each field may go by. */
const HEADERS = {
  price: ["price", "quote", "premium", "mid"],
  strike: ["strike", "K"],
  maturity: ["maturity", "expiry", "T", "maturity date", "expiry date", "tenor"],
  type: ["type", "option type", "call/put", "put/call"],
  label: ["id", "label", "name"],
  spotList: ["spots"],
};
const TYPES = new Map<string, "call" | "put">([
  ["call", "call"],
  ["c", "call"],
  ["put", "put"],
  ["p", "put"],
]);
const SUMMARY = /^\s*((grand |sub-?)?totals?|sum|average|mean):?\s*$/i;
const RENAME = "Rename all but one.";

type Columns = Readonly<Record<keyof typeof HEADERS, number | undefined>> & {
  readonly spots: readonly (number | undefined)[];
};

function findColumns(header: CsvRecord, { names }: Assets): Columns {
  const numbered = numberedNames(names);
  const spots = names.map((name, asset) => {
    const [byNumber, spotByNumber] = numbered ? [[numbered[asset]], [`spot ${asset + 1}`]] : [[], []];
    const aliases = names.length === 1 ? ["spot"] : [];
    return findColumn(header, [name, ...byNumber, `spot ${name}`, ...spotByNumber, ...aliases], RENAME);
  });
  // An asset may well be called K or T.
  const others = { ...header, cells: header.cells.map((cell, at) => (spots.includes(at) ? "" : cell)) };
  const fields = Object.entries(HEADERS).map(([field, headers]) => [field, findColumn(others, headers, RENAME)]);
  return { ...Object.fromEntries(fields), spots } as Columns;
}

function warnOfUnusedColumns({ cells }: CsvRecord, columns: Columns, { names }: Assets): void {
  const used = Object.values(columns).flat();
  const unused = cells.filter((cell, at) => isFilled(cell) && !used.includes(at));
  if (unused.length === 0) return;
  const known = ["price", "strike", "maturity", "type", "id", ...names].join(", ");
  warn(`These columns of the quotes are ignored: ${unused.join(", ")}. Those that count are ${known}.`);
}

/** One row of quotes. A blank cell leaves the spec's value in force. */
function readQuote({ cells, line }: CsvRecord, columns: Columns, style: NumberStyle, assets: Assets): Quote {
  const refuse = (fault: string): never => {
    throw new InputError(`line ${line}: ${fault}.`);
  };
  const cell = (at: number | undefined): string => (at === undefined ? "" : (cells[at] ?? "").trim());
  const required = (text: string, name: string): number => {
    const value = readNumber(text, style);
    return typeof value === "number" ? value : refuse(`${name} ${value}`);
  };
  const optional = (at: number | undefined, name: string): number | undefined =>
    cell(at) === "" ? undefined : required(cell(at), name);

  // The library reads a date, a tenor or a fraction.
  const [type, maturity] = [cell(columns.type), cell(columns.maturity)];
  const own = assets.names.map((name, asset) => optional(columns.spots[asset], name));
  const listed = cell(columns.spotList)
    .split(style.delimiter === "," ? /[\s,;|[\]]/ : /,?\s|[;|[\]]/)
    .filter(isFilled);
  const named = own.some((spot) => spot !== undefined) ? own.map((spot, i) => spot ?? assets.spots[i]) : undefined;
  return {
    label: cell(columns.label).replace(/\s+/g, " ") || `line ${line}`,
    price: required(cell(columns.price), "price"),
    strike: optional(columns.strike, "strike"),
    maturity: maturity === "" || isNumeric(maturity) ? optional(columns.maturity, "maturity") : maturity,
    type: type === "" ? undefined : (TYPES.get(fold(type)) ?? refuse(`type is "${type}". Write call or put`)),
    spots: listed.length > 0 ? listed.map((text) => required(text, "one of the spots")) : named,
  };
}

function quotesIn(records: readonly CsvRecord[], file: CsvFile, assets: Assets, flags: CsvFlags): Quote[] {
  const header = file.sample.find((row) => HEADERS.price.some((name) => columnsNamed(row, name).length > 0));
  if (!header) throw new InputError('no column is headed "price". Add a header row, such as: strike,maturity,price');
  const rows = records.filter(({ line }) => line > header.line);
  if (rows.length === 0) throw new InputError("there are no quotes below the header. Add a row for each.");

  const columns = findColumns(header, assets);
  warnOfUnusedColumns(header, columns, assets);
  const numeric = [columns.price, columns.strike, columns.maturity, ...columns.spots].filter((at) => at !== undefined);
  const style = numberStyle(
    file,
    flags,
    rows.flatMap(({ cells }) => numeric.map((at) => cells[at] ?? "")),
  );
  return rows.map((row) => {
    const fault = shapeFault(row, header.cells.length);
    if (fault) throw new InputError(`line ${row.line}: ${fault}.`);
    const summary = row.cells.find((cell) => SUMMARY.test(cell));
    if (summary) throw new InputError(`line ${row.line}: "${summary}" marks a summary, not a quote. Remove the row.`);
    return readQuote(row, columns, style, assets);
  });
}

/** Every quote bears on the fit, so one bad row refuses the file. */
export async function readQuotes(path: string, assets: Assets, flags: CsvFlags): Promise<Quote[]> {
  const file = await openCsv({ path, text: readText(path, flags, SPEC_BYTES) }, flags, 1);
  const records = (await collect(file.pieces)).flatMap(({ text, line }) => recordsOf(text, file.delimiter, line));
  return about(path, () => quotesIn(records, file, assets, flags));
}

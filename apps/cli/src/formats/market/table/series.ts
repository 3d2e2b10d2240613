// Which of a table's columns hold the times, the strikes and the values.
import { type Cell, hasValue, placeOf, quoted, refuseAt } from "../cells/cell";
import { isDate } from "../cells/dates";
import { isTimeText } from "../cells/times";
import type { Holds } from "../reference";
import { nameKey } from "../sheet";
import type { Column } from "./columns";
import { headingOf } from "./load";
import type { TableReading } from "./reading";
import { isLabel, type Role } from "./roles";
import { valuesAmong } from "./values";

/** Columns of one length, without the rows that have no value. */
export interface Series {
  readonly values: Column;
  /** Absent if there is one value for all times. */
  readonly times?: Column;
  readonly strikes?: Column;
}

export function isAxis({ cell, cells, chosen }: Column): boolean {
  return !chosen && isLabel(cell.text) && cells.some(hasValue);
}

export function holdsLabels({ cells }: Column): boolean {
  const filled = cells.filter(hasValue);
  return filled.filter(({ text }) => isLabel(text)).length > filled.length / 2;
}

export function likeliest(columns: readonly Column[], role: Role): Column | undefined {
  return columns.filter((column) => column.role === role).sort((a, b) => a.rank - b.rank)[0];
}

export function warnOfUnused(
  columns: readonly Column[],
  used: readonly (Column | undefined)[],
  { warn }: TableReading,
): void {
  const unused = columns.filter((column) => !used.includes(column) && column.cells.some(hasValue));
  const names = unused.map(({ cell }) => (cell.text === "" ? `column ${cell.column}` : quoted(cell)));
  if (names.length > 0) warn(`${names.join(", ")} ${names.length > 1 ? "are" : "is"} not used.`);
}

/** A date may also head a column of values, as the day on which they were taken. */
function hasTimesAcross(columns: readonly Column[]): boolean {
  const axis = columns.filter(isAxis);
  if (axis.length === 0 || columns.some(({ chosen }) => chosen)) return false;
  const hasSide = columns.some((column) => !isAxis(column) && holdsLabels(column));
  return !hasSide || (axis.length > 1 && !axis.every(({ cell }) => isDate(cell.text)));
}

/** A table with its times across the top, turned so that they run down its first column. */
function turned(columns: readonly Column[], reading: TableReading): Column[] {
  const axis = columns.filter(isAxis);
  const names = columns.find((column) => !isAxis(column));
  warnOfUnused(columns, [...axis, names], reading);
  const { reference, asset } = reading;
  const wanted = nameKey(reference.column ?? reference.name ?? asset?.name ?? "");
  const top = headingOf(names?.role === "time" ? names.cell : { ...axis[0].cell, text: "times" });
  const rows = axis[0].cells.map((first, row): Column => {
    const heading = headingOf(names?.cells[row] ?? { ...first, text: "" });
    const chosen = wanted !== "" && nameKey(heading.cell.text) === wanted;
    return {
      ...heading,
      chosen,
      cells: axis.map(({ cells }) => cells[row]),
      peers: axis.flatMap(({ peers }) => peers),
    };
  });
  return [{ ...top, cells: axis.map(({ cell }) => cell), peers: [] }, ...rows];
}

/** A data frame's row numbers, which have no header. */
function isRowNumbers({ cell, cells }: Column): boolean {
  return (
    /^(|#|no\.?|row|index|unnamed: 0)$/i.test(cell.text) &&
    cells.every(({ text }, at) => Number(text) - at === Number(cells[0].text))
  );
}

function timesAmong(columns: readonly Column[]): Column | undefined {
  const unnamed = columns.filter((column) => !column.role && !column.chosen && holdsLabels(column));
  const [first, second] = unnamed.length > 2 && isRowNumbers(unnamed[0]) ? unnamed.slice(1) : unnamed;
  const leads = first !== undefined && columns.slice(columns.indexOf(first) + 1).some(holdsLabels);
  const dated = [first, second].find((column) => column?.cells.some(({ text }) => isTimeText(text)));
  return likeliest(columns, "time") ?? dated ?? (leads ? first : undefined);
}

/** `roles` are what the values may be, the likeliest first. */
export function seriesIn(given: readonly Column[], roles: readonly Holds[], reading: TableReading): Series {
  const columns = hasTimesAcross(given) ? turned(given, reading) : given;
  const times = timesAmong(columns);
  const spots = likeliest(columns, "localVol") && columns.find(({ title }) => /^spots?$/.test(title));
  const strikes = roles.includes("implied") ? (likeliest(columns, "strike") ?? spots) : undefined;
  const values = valuesAmong(
    columns.filter((column) => column !== times && column !== strikes),
    roles,
    reading,
  );
  const isPassedOver = (column: Column): boolean => !!values.chosen && !column.role && holdsLabels(column);
  warnOfUnused(
    columns.filter((column) => !isPassedOver(column)),
    [times, strikes, values],
    reading,
  );

  // Before the values are judged, which a row of totals would upset.
  const stray = times?.cells.find(
    (cell, row) => hasValue(cell) && hasValue(values.cells[row]) && !/\d/.test(cell.text) && !isLabel(cell.text),
  );
  if (stray) refuseAt(stray, `${quoted(stray)} is not a time. Give years, a date or a tenor, or remove the row.`);
  const blank = values.cells.find((cell, row) => !hasValue(cell) && times && hasValue(times.cells[row]));
  if (blank && !strikes && !values.chosen) reading.warn(`${placeOf(blank)} has no value. Such times are left out.`);
  const filled = (column: Column): Column => ({
    ...column,
    cells: column.cells.filter((_: Cell, row) => hasValue(values.cells[row])),
  });
  return { values: filled(values), times: times && filled(times), strikes: strikes && filled(strikes) };
}

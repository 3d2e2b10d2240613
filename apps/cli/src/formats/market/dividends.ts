import type { DividendsSpec } from "@fullgrid/bs-pricing";
import { placeOf, quoted, readQuantity, refuseAt } from "./cells/cell";
import { isDate } from "./cells/dates";
import { RATES, unitInTitle } from "./cells/shares";
import { curveOf } from "./curve";
import { inOrder, requireValues } from "./pillars";
import { type Holds, settleBy } from "./reference";
import { type Column, doubtShared, ownColumns } from "./table/columns";
import type { Table } from "./table/load";
import { type AssetReading, NotListed } from "./table/reading";
import { type Series, seriesIn } from "./table/series";

const KINDS = ["cash", "yield", "forwards"] as const;
/** Forwards lie within this ratio of the spot, and dividends far below. */
const FORWARD_RATIO = 2;
/** No dividend or forward is this many times the spot, which settles a cell such as 1,234. */
const LARGEST_AMOUNT = 30;

function refuseTwoKinds(columns: readonly Column[]): void {
  const [first, second] = KINDS.flatMap((kind) => columns.find(({ role }) => role === kind) ?? []);
  if (!second) return;
  const both = 'For a yield and cash together, give { "yield": { "file": … }, "cash": { "file": … } }.';
  const mend = settleBy("holds", String(first.role), String(second.role));
  refuseAt(
    second.cell,
    `the dividends may be those under ${quoted(first.cell)} or ${quoted(second.cell)}. ${mend} ${both}`,
  );
}

/** What values without a telling header are, where only one reading is likely. */
function kindOf({ values, times }: Series, { style, asset, warn }: AssetReading): Holds {
  if (values.role === "yield" || values.role === "forwards") return values.role;
  const written = values.cells.map((cell) => readQuantity(cell, style, LARGEST_AMOUNT * asset.spot));
  const areShares = unitInTitle(values.title) !== undefined || written.some(({ unit }) => unit);
  const areDated = times?.cells.every(({ text }) => isDate(text)) ?? false;
  if (areShares && !areDated && (!times || values.role !== "cash")) return "yield";
  if (!areShares && times && values.role === "cash") return "cash";

  const most = Math.max(...written.map(({ value }) => value));
  const nearSpot = written.every(
    ({ value }) => value > asset.spot / FORWARD_RATIO && value < FORWARD_RATIO * asset.spot,
  );
  const [first] = values.cells;
  if (areShares || !times || !(nearSpot || (areDated && !RATES.fitsDecimal(0, most)))) {
    refuseAt(
      first,
      `${quoted(first)} may be one payment or an annual yield. Give a payment as an amount. ${settleBy("holds", "cash", "yield")}`,
    );
  }
  const kind = nearSpot ? "forwards" : "cash";
  warn(
    `${placeOf(first)}: the values are read as ${nearSpot ? kind : "cash amounts"}. To confirm: ${settleBy("holds", kind)}`,
  );
  return kind;
}

function amountsOf({ values }: Series, { style, asset }: AssetReading): number[] {
  return values.cells.map((cell) => {
    const { value, unit } = readQuantity(cell, style, LARGEST_AMOUNT * asset.spot);
    const isShare = unit !== undefined || unitInTitle(values.title) === "percent";
    if (isShare || value < 0)
      refuseAt(
        cell,
        `${quoted(cell)} is ${isShare ? "a percentage" : "negative"}. Give an amount in the asset's currency.`,
      );
    return value;
  });
}

function cashOf(series: Series, reading: AssetReading): DividendsSpec {
  if (series.values.cells.length === 0) {
    reading.warn(`it has no amount for ${reading.asset.name}, which is taken to pay no cash dividends.`);
    return { cash: [] };
  }
  const { times, values } = inOrder(series, amountsOf(series, reading), reading);
  if (times.length < series.values.cells.length)
    reading.warn(`it repeats a dividend of ${reading.asset.name}, which is counted once.`);
  return { cash: times.map((time, at) => ({ time, amount: values[at] })) };
}

function dividendsIn(table: Table, reading: AssetReading): DividendsSpec {
  const { holds, column } = reading.reference;
  const columns = ownColumns(table, reading);
  if (!holds && column === undefined) refuseTwoKinds(columns);
  const series = seriesIn(columns, holds ? [holds] : KINDS, reading);
  const kind =
    holds ??
    (series.values.cells.length === 0 && !/yield|forwards/.test(series.values.role ?? "")
      ? "cash"
      : kindOf(series, reading));
  if (kind !== "yield") doubtShared(columns, "amounts", reading);
  if (kind === "cash") return cashOf(series, reading);
  if (kind === "yield")
    return { yield: curveOf(series, "", { ...reading, reference: { ...reading.reference, holds: "zeroRates" } }) };
  requireValues(series.values.cells, reading);
  const { times, values } = inOrder(series, amountsOf(series, reading), reading);
  return { times, forwards: values };
}

export function readDividends(table: Table, reading: AssetReading): DividendsSpec {
  try {
    return dividendsIn(table, reading);
  } catch (error) {
    // A schedule for a whole universe has no rows for the assets that pay nothing.
    const { holds } = reading.reference;
    const isSchedule = holds
      ? holds === "cash"
      : table.headings.some(({ role }) => role === "cash") && table.headings.some(({ role }) => role === "time");
    if (!(error instanceof NotListed && isSchedule && reading.asset.sharesFile)) throw error;
    reading.warn(`${error.message} So ${reading.asset.name} is taken to pay no cash dividends.`);
    return { cash: [] };
  }
}

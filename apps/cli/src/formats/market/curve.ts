import type { CurveSpec } from "@fullgrid/bs-pricing";
import { quoted, readQuantity, refuseAt } from "./cells/cell";
import { DISCOUNT_FACTORS, RATES, readShares, unitInTitle } from "./cells/shares";
import { inOrder, onlyValue, requireValues } from "./pillars";
import { type Holds, settleBy } from "./reference";
import { ownColumns } from "./table/columns";
import type { Table } from "./table/load";
import type { TableReading } from "./table/reading";
import { type Series, seriesIn } from "./table/series";

/** The most years that a curve usually covers. */
const LONGEST_CURVE = 60;
/** The largest discount factor of a curve lies between these, as rates in percent may too. */
const FIRST_FACTOR = { least: 0.7, most: 1.1 };
/** A unit in a title, as the sign in "5% shock" is not. */
const IN_PERCENT = /(?<!\d )(%|\bpercent\b)/;
const OTHER_COMPOUNDING = /\b(semi|annual(ly)?|quarterly|simple|par|swap|act 360)\b/;

function holdsFactors({ values }: Series, caption: string, reading: TableReading): boolean {
  const { holds, unit } = reading.reference;
  if (holds) return holds === "discountFactors";
  if (values.role && values.role !== "quote") return values.role === "discountFactors";
  if (/\bdiscount factors?\b/.test(caption) && !/\brates?\b/.test(caption)) return true;
  const written = values.cells.map((cell) => readQuantity(cell, reading.style, 100));
  const most = Math.max(...written.map(({ value, unit: own }) => (own || value > 2 ? value / 100 : value)));
  if (most < FIRST_FACTOR.least || most > FIRST_FACTOR.most || unit === "bp" || unitInTitle(values.title)) return false;
  const [first] = values.cells;
  return refuseAt(
    first,
    `${quoted(first)} may be a discount factor or a zero rate. ${settleBy("holds", "discountFactors", "zeroRates")}`,
  );
}

/** A curve of rates or yields, or one number if the series has no times. */
export function curveOf(series: Series, caption: string, reading: TableReading): CurveSpec | number {
  requireValues(series.values.cells, reading);
  const factors = holdsFactors(series, caption, reading);
  const title =
    series.values.title + (IN_PERCENT.test(caption) && !factors && !unitInTitle(series.values.title) ? " %" : "");
  const shares = readShares({ ...series.values, title }, factors ? DISCOUNT_FACTORS : RATES, reading);
  const other = OTHER_COMPOUNDING.exec(`${series.values.title} ${caption}`);
  if (other && !factors && !reading.reference.holds) {
    const mend = `If they are not, give discount factors. To confirm: ${settleBy("holds", "zeroRates")}`;
    reading.warn(`it says "${other[0]}", but its rates are read as continuously compounded zero rates. ${mend}`);
  }
  if (!series.times && !factors) return onlyValue(series, shares);
  const { times, values } = inOrder(series, shares, reading, LONGEST_CURVE);
  return factors ? { times, discountFactors: values } : { times, zeroRates: values };
}

export function readCurve(table: Table, reading: TableReading): CurveSpec | number {
  const { holds } = reading.reference;
  // Discount factors come first, since they leave no doubt about the compounding.
  const roles: Holds[] = holds === "discountFactors" ? [holds] : [holds ?? "discountFactors", "zeroRates", "yield"];
  return curveOf(seriesIn(ownColumns(table, reading), roles, reading), table.caption, reading);
}

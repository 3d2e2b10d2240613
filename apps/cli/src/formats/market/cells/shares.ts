// Vols, rates and discount factors may be written as 0.23, 23% or 23. One unit holds for all the bare numbers of a file.
import { formatInput } from "../../../print/numbers";
import { settleBy } from "../reference";
import {
  type Cell,
  isQuantity,
  placeOf,
  type Quantity,
  quoted,
  type Reading,
  readQuantity,
  refuseAt,
  tidyDecimal,
} from "./cell";
import type { Axis } from "./times";

export const DIVISORS = { decimal: 1, percent: 100, bp: 10_000 };

type Unit = keyof typeof DIVISORS;

/** What bare numbers of one kind look like. */
export interface Scale {
  /** Whether numbers from the least to the greatest are usual as decimals. */
  readonly fitsDecimal: (least: number, greatest: number) => boolean;
  /** Percentages have at least one number of this size, which is hardly possible as a decimal. */
  readonly leastPercent: number;
}

/** 0.5 may be a rate of 50%, and is a usual one in percent. Few rates are over 15%, and none has been below −2%. */
export const RATES: Scale = { fitsDecimal: (least, greatest) => least >= -0.02 && greatest <= 0.15, leastPercent: 1 };
/** No vol is over 400%, and none under 1%. A vol of 3 may be a coin's in decimals or a currency's in percent. */
export const VOLS: Scale = { fitsDecimal: (least, greatest) => greatest <= (least < 1 ? 4 : 2), leastPercent: 4.001 };
export const DISCOUNT_FACTORS: Scale = { fitsDecimal: (_, greatest) => greatest <= 2, leastPercent: 2 };

/** A number this many times the next smaller one is in another unit. Decimals and percentages differ a hundredfold. */
const UNIT_GAP = 20;
/** No percentage is larger, which settles a cell such as 4,125. */
const LARGEST_PERCENT = 400;

/** A bare rate above this may be in basis points. */
const USUAL_RATE_PERCENT = 20;

type Written = Quantity & { readonly cell: Cell };

export function unitInTitle(title: string): Unit | undefined {
  if (/%|\b(percent(age)?|pct)\b/.test(title)) return "percent";
  return /\b(bps?|basis points?)\b/.test(title) ? "bp" : /\bdecimals?\b/.test(title) ? "decimal" : undefined;
}

function bothReadings({ cell, value }: Written): string {
  return `${quoted(cell)} may be ${formatInput(value)}% or ${formatInput(100 * value)}%`;
}

function refuseMixed(ascending: readonly Written[], scale: Scale): void {
  const sized = ascending.filter(({ value }) => value > 0);
  const at = sized.findIndex(({ value }) => value >= scale.leastPercent);
  if (at <= 0 || sized[at].value < UNIT_GAP * sized[at - 1].value) return;
  const [small, large] = [sized[at - 1].cell, sized[at].cell];
  const fact = `${quoted(small)} looks like a decimal, but ${quoted(large)} at ${placeOf(large)} like a percentage`;
  refuseAt(small, `${fact}. Write them alike. If both are percentages: ${settleBy("unit", "percent")}`);
}

function inferUnit(bare: readonly Written[], title: string, scale: Scale, reading: Reading): Unit {
  const ascending = bare.toSorted((a, b) => a.value - b.value);
  const [least, greatest] = [ascending[0], ascending[ascending.length - 1]];
  const largest = Math.abs(least.value) > greatest.value ? least : greatest;
  const [titled, asDecimal] = [unitInTitle(title), scale.fitsDecimal(least.value, greatest.value)];
  const mend = settleBy("unit", "percent", "decimal");
  if (titled === "percent" && asDecimal && largest.value !== 0) {
    // A spreadsheet saves a cell that it shows as 4% as 0.04, under the same header.
    refuseAt(largest.cell, `${bothReadings(largest)}: the header says percent, but all look like decimals. ${mend}`);
  }
  if (titled) return titled;
  if (asDecimal) return "decimal";
  if (Math.abs(largest.value) < scale.leastPercent) refuseAt(largest.cell, `${bothReadings(largest)}. ${mend}`);
  refuseMixed(ascending, scale);
  if (scale === RATES && largest.value > USUAL_RATE_PERCENT) {
    reading.warn(
      `${placeOf(largest.cell)}: ${quoted(largest.cell)} is read as a percentage. For basis points: ${settleBy("unit", "bp")}`,
    );
  }
  return "percent";
}

/** Each cell as a decimal. */
export function readShares({ title, cells, peers }: Axis, scale: Scale, reading: Reading): number[] {
  const read = (cell: Cell): Written => ({ cell, ...readQuantity(cell, reading.style, LARGEST_PERCENT) });
  const own = cells.map(read);
  const bare = own.filter(({ unit }) => !unit);
  const others = (): Written[] =>
    peers
      .filter(({ text }) => isQuantity(text))
      .map(read)
      .filter(({ unit }) => !unit);
  const common =
    reading.reference.unit ?? (bare.length > 0 ? inferUnit([...bare, ...others()], title, scale, reading) : "decimal");
  return own.map(({ value, unit = common }) => (unit === "decimal" ? value : tidyDecimal(value / DIVISORS[unit])));
}

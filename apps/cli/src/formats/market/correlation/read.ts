import { InputError } from "@fullgrid/bs-pricing";
import {
  type Cell,
  hasValue,
  isQuantity,
  placeOf,
  quoted,
  type Reading,
  readQuantity,
  refuseAt,
  tidyDecimal,
} from "../cells/cell";
import { DIVISORS, unitInTitle } from "../cells/shares";
import { type Entry, putOnce } from "../pillars";
import { type FileReference, settleBy } from "../reference";
import { isComment, nameKey, type Sheet } from "../sheet";
import { someOf } from "../table/reading";
import { loadMatrix } from "./matrix";
import { holdsPairs, loadPairs } from "./pairs";
import { type CorrelationSource, isUnity, SAMPLE, type WantedPairs } from "./source";

/** The assets of one contract. */
export interface CorrelatedAssets {
  readonly names: readonly string[];
  /** In the market, which has `count` assets. */
  readonly indices: readonly number[];
  readonly count: number;
  /** Whether the market gives names of its own. */
  readonly named: boolean;
  /** Leaves an asymmetric matrix for the library to repair. */
  readonly repair: boolean;
}

/** As the library allows. */
const SLACK = 1e-9;
/** Numbers just over 1 are more likely slips than percentages. */
const LEAST_PERCENT = 5;

export function loadCorrelations(
  sheet: Sheet,
  wanted: WantedPairs,
  reference: FileReference,
  warn: Reading["warn"],
): Promise<CorrelationSource> {
  const records = sheet.head.filter(({ cells }) => !isComment(cells[0]));
  if (holdsPairs(records)) return loadPairs(sheet, records, wanted.byName, { reference, warn });
  if (reference.column !== undefined)
    throw new InputError('it holds a matrix, so "column" does not apply. Remove that key.');
  return loadMatrix(sheet, wanted, warn);
}

const divisors = new WeakMap<CorrelationSource, number>();

/** A diagonal shows the unit of the bare numbers. Without one, most of them do. */
function inferDivisor({ sample, style, title, isMatrix }: CorrelationSource): number {
  const written = sample.filter(({ text }) => isQuantity(text)).map((cell) => readQuantity(cell, style, 100));
  const sizes = written.filter(({ value, unit }) => !unit && value !== 0).map(({ value }) => Math.abs(value));
  if (isMatrix && isUnity(sample[0].text) && !written[0].unit) return written[0].value;
  const large = sizes.filter((size) => size > 1 + SLACK);
  const isPercent =
    unitInTitle(title) === "percent"
      ? large.length > 0
      : 2 * large.length >= sizes.length && large.some((size) => size > LEAST_PERCENT);
  return isPercent ? 100 : 1;
}

/** What the file calls each asset. */
function keysOf(source: CorrelationSource, assets: CorrelatedAssets, warn: Reading["warn"]): string[] {
  const { order, named, whole } = source;
  if (!named) {
    if (order.length === assets.count) return assets.indices.map(String);
    const size = source.lacksDiagonal
      ? `no diagonal of ones, the pairs of ${order.length} assets`
      : `${order.length} rows`;
    throw new InputError(
      `it has ${size} and no names, but the market has ${assets.count} assets. Name its rows and columns, or give one row for each asset.`,
    );
  }
  const keys = assets.names.map(nameKey);
  const absent = keys.findIndex((key) => !source.has(key));
  if (absent < 0) return keys;
  if (assets.named || !whole || order.length !== assets.count) {
    const mend = assets.named ? "Use the same names as in market.names." : "Add market.names.";
    throw new InputError(
      `it has no row or column for ${assets.names[absent]}. It has ${someOf(order).toUpperCase()}. ${mend}`,
    );
  }
  warn(
    "the market has no names, so its assets are taken to be in the order of this file. Add market.names to be sure.",
  );
  return assets.indices.map((index) => order[index]);
}

/**
 * Whether a cell lies on a side of the diagonal that holds nothing but zeros while the other does not. The first rows
 * of the file and those of the contract's assets, `keys`, decide.
 */
function paddingOf({ order, cellsAt }: CorrelationSource, keys: readonly string[]): (i: number, j: number) => boolean {
  const known = [...keys, ...order.slice(0, SAMPLE.rows)];
  const positions = known.map((key) => order.indexOf(key));
  const sideOf = (i: number, j: number): number => Math.sign(positions[j] - positions[i]);
  const isEmpty = (i: number, j: number): boolean =>
    cellsAt(known[i], known[j]).every(({ text }) => !/[1-9]/.test(text));
  const empty = [-1, 1].filter((side) =>
    known.every((_, i) => known.every((_, j) => sideOf(i, j) !== side || isEmpty(i, j))),
  );
  return (i, j) => empty.length === 1 && sideOf(i, j) === empty[0];
}

export function readCorrelations(
  source: CorrelationSource,
  assets: CorrelatedAssets,
  { reference, warn }: Reading,
): number[][] {
  const keys = keysOf(source, assets, warn);
  const common = reference.unit ? DIVISORS[reference.unit] : (divisors.get(source) ?? inferDivisor(source));
  if (!reference.unit) divisors.set(source, common);

  function entryOf(cell: Cell, isDiagonal: boolean): Entry {
    const { value: written, unit } = readQuantity(cell, source.style, 100);
    const divisor = unit ? DIVISORS[unit] : common;
    const value = divisor === 1 ? written : tidyDecimal(written / divisor);
    if (isDiagonal && Math.abs(value - 1) > SLACK && !isUnity(cell.text)) {
      refuseAt(
        cell,
        `${quoted(cell)} is on the diagonal, which must be 1. Give correlations, not covariances, with the rows and columns in line.`,
      );
    }
    if (!isDiagonal && Math.abs(value) > 1 + SLACK) {
      refuseAt(
        cell,
        `${quoted(cell)} is not a correlation from -1 to 1. Correct it.${divisor === 1 ? ` If all are percentages: ${settleBy("unit", "percent")}` : ""}`,
      );
    }
    return { cell, value: isDiagonal ? 1 : value };
  }

  function entryAt(i: number, j: number): Entry | undefined {
    const cells = [...source.cellsAt(keys[i], keys[j]), ...(source.isMatrix ? [] : source.cellsAt(keys[j], keys[i]))];
    const entries = new Map<string, Entry>();
    for (const cell of cells.filter(hasValue)) putOnce(entries, "", entryOf(cell, i === j), "pair");
    return entries.get("");
  }

  // The diagonal comes first, since a fault there explains those beside it.
  keys.forEach((_, i) => entryAt(i, i));
  const written = keys.map((_, i) => keys.map((_, j) => entryAt(i, j)));
  let isPadding: ReturnType<typeof paddingOf> | undefined;
  const entries = written.map((row, i) =>
    row.map((own, j) =>
      own?.value === 0 && written[j][i]?.value && (isPadding ??= paddingOf(source, keys))(i, j) ? undefined : own,
    ),
  );
  return entries.map((row, i) =>
    row.map((own, j) => {
      const [mirror, pair] = [entries[j][i], `${assets.names[i]} with ${assets.names[j]}`];
      if (own && mirror && Math.abs(own.value - mirror.value) > SLACK && !assets.repair) {
        refuseAt(
          own.cell,
          `${pair} is ${quoted(own.cell)}, but ${quoted(mirror.cell)} at ${placeOf(mirror.cell)}. Make them equal, leave one blank, or pass --repair-correlation.`,
        );
      }
      const value = i === j ? 1 : (own ?? mirror)?.value;
      if (value === undefined)
        throw new InputError(`it has no correlation of ${pair}. Add it, under the names in market.names.`);
      return value;
    }),
  );
}

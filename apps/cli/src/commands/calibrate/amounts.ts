// The cells of a quote that give its price and its strike.
import type { Quote, ValidSpec } from "@fullgrid/bs-pricing";
import { readNumber } from "../../formats/csv/numbers";
import {
  type Cell,
  digitsOf,
  hasValue,
  quoted,
  type Reading,
  refuseAt,
  tidyDecimal,
} from "../../formats/market/cells/cell";
import { unitInTitle } from "../../formats/market/cells/shares";
import { wordsOf } from "../../formats/market/table/roles";
import type { PriceColumns } from "./columns";

/** A cell with the header above it. */
export interface TitledCell extends Cell {
  readonly title: string;
}

/** A strike or a note's price that is this many times off the spec's is more likely in another unit. */
const SLIP = 5;
/** A bare number under a header that says percent is no decimal if it is over this. */
const LARGEST_DECIMAL = 3;

/** The cell's amount. A percentage is of `whole`, and is refused if nothing says what it is of. */
function readAmount(cell: TitledCell, name: string, whole: number | undefined, { style }: Reading): number {
  const digits = digitsOf(cell.text);
  const value = readNumber(digits, style);
  if (typeof value === "string") refuseAt(cell, `${name} ${value}.`);
  const title = wordsOf(cell.title);
  const marked = unitInTitle(wordsOf(cell.text.replace(/[\d.,]+/g, " ")));
  const unit = marked ?? unitInTitle(title) ?? (title === "moneyness" ? "percent" : undefined);
  if (unit === undefined || unit === "decimal") return value;
  if (whole === undefined || unit === "bp" || /^[+-]/.test(digits) || /\b(forward|fwd)\b/.test(title)) {
    refuseAt(
      cell,
      `${name} ${quoted(cell)} under "${cell.title}" is a share, but it is not clear of what. Give an amount.`,
    );
  }
  if (!marked && value <= LARGEST_DECIMAL) {
    if (title === "moneyness") return tidyDecimal(value * whole);
    refuseAt(cell, `${name} ${quoted(cell)} may be a decimal or a percentage. Write it with a percent mark.`);
  }
  return tidyDecimal((value * whole) / 100);
}

/** A note's strike is a share already. That of an option on one asset may be a percentage of its spot. */
export function readStrike(
  cell: TitledCell,
  spots: readonly number[],
  { contract }: ValidSpec,
  reading: Reading,
): number {
  const isPlain = "weights" in contract && contract.weights?.length === 1 && contract.weights[0] === 1;
  return readAmount(cell, "strike", contract.payoff === "autocallable" ? 1 : isPlain ? spots[0] : undefined, reading);
}

/** A row's price, or the middle of its bid and its ask. A note's may be a percentage of its notional. */
export function readPrice(
  { price, bidAndAsk = [NaN, NaN], last }: PriceColumns,
  cellIn: (column: number) => TitledCell,
  { contract }: ValidSpec,
  reading: Reading,
): number {
  const read = (cell: TitledCell, name: string): number =>
    readAmount(cell, name, contract.payoff === "autocallable" ? contract.notional : undefined, reading);
  if (price !== undefined) return read(cellIn(price), "price");
  const [bidCell, askCell] = bidAndAsk.map(cellIn);
  const trade = last !== undefined && hasValue(cellIn(last)) ? cellIn(last) : undefined;
  if (trade && !(hasValue(bidCell) && hasValue(askCell))) return read(trade, "price");
  const [bid, ask] = [read(bidCell, "bid"), read(askCell, "ask")];
  // Feeds write zeros where there is no market.
  if (bid === 0 && ask === 0)
    return trade ? read(trade, "price") : refuseAt(askCell, "there is no market. Remove the row.");
  if (bid > ask) refuseAt(bidCell, `the bid ${bid} is above the ask ${ask}. Correct it, or remove the row.`);
  return tidyDecimal((bid + ask) / 2);
}

/** Warnings of numbers that are far from the spec's, each for the first quote that has one. */
export function slipsOfUnit(quotes: readonly Quote[], { contract, market }: ValidSpec): string[] {
  const firstFar = (
    name: string,
    usual: number,
    valueOf: (quote: Quote) => number | undefined,
    mend: string,
  ): string[] => {
    const isFar = (value = usual): boolean => usual > 0 && value > 0 && Math.max(value / usual, usual / value) > SLIP;
    const far = quotes.find((quote) => isFar(valueOf(quote)));
    return far
      ? [`In ${far.label} of the quotes, ${name} is ${valueOf(far)}, against ${usual} in the spec. ${mend}`]
      : [];
  };
  const strike = "strike" in contract ? (contract.strike ?? 1) : 1;
  const notional = contract.payoff === "autocallable" ? contract.notional : 0;
  return [
    ...firstFar("the strike", strike, (quote) => quote.strike, "Check its unit."),
    ...firstFar(
      "the price",
      notional,
      (quote) => quote.price,
      "If it is a percentage of the notional, write it as 98.5%.",
    ),
    ...market.names.flatMap((name, at) =>
      firstFar(name, market.spots[at], (quote) => quote.spots?.[at], "Check its unit."),
    ),
  ];
}

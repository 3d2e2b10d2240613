import { InputError } from "@fullgrid/bs-pricing";
import { isNumeric, type NumberStyle, readNumber } from "../../csv/numbers";
import type { CsvRecord } from "../../csv/records";
import type { FileReference } from "../reference";

export interface Cell {
  /** Trimmed. */
  readonly text: string;
  /** Both from 1. */
  readonly line: number;
  readonly column: number;
}

/** What it takes to read the cells of one file. */
export interface Reading {
  readonly reference: FileReference;
  readonly style: NumberStyle;
  /** The valuation date, as the market gives it. */
  readonly date?: string;
  readonly warn: (warning: string) => void;
  /** How the user settles what the cells leave open. @defaultValue a key beside "file" */
  readonly mends?: { readonly timeUnit: string; readonly dateOrder: string };
}

/** A number as it is written, with its unit if the cell has one. */
export interface Quantity {
  readonly value: number;
  readonly unit?: "percent" | "bp";
}

/** How spreadsheets, data frames and terminals write that there is no value. Errors such as #REF! are not among them. */
const MISSING = /^(|:?[-–—]+:?|#?n\.?\/?a\.?( .*)?|<na>|#nv|nan|null|none|nil|\.)$/i;
const UNIT = /\s*([%％]|bps?)$/i;
/** Accountants put a negative number in brackets. */
const BRACKETED = /^\((.*)\)$/;
/** Spaces, and the marks that make a spreadsheet keep a cell as text. */
const WRAPPING = /^(?:[\s"'\p{Cf}]|=")+|[\s"\p{Cf}]+$/gu;
const LONGEST_QUOTED = 40;

export function cellText(text: string | undefined): string {
  return (text ?? "").replace(WRAPPING, "");
}

export function cellAt({ cells, line }: CsvRecord, at: number): Cell {
  return { text: cellText(cells[at]), line, column: at + 1 };
}

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

export function hasValue({ text }: Cell): boolean {
  return !isMissing(text);
}

/** Without its unit. */
export function digitsOf(text: string): string {
  return text.replace(BRACKETED, "-$1").replace(UNIT, "");
}

export function isQuantity(text: string): boolean {
  return isNumeric(digitsOf(text));
}

export function placeOf({ line, column }: Cell): string {
  return `line ${line}, column ${column}`;
}

export function quoted({ text }: Pick<Cell, "text">): string {
  return `"${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text}"`;
}

export function refuseAt(cell: Cell, complaint: string): never {
  throw new InputError(`${placeOf(cell)}: ${complaint}`);
}

/** `largest` settles a cell such as 1,234, if only one of its readings is within it. */
export function readQuantity(cell: Cell, style: NumberStyle, largest = Infinity): Quantity {
  const value = readNumber(digitsOf(cell.text), style, (reading) => Math.abs(reading) <= largest);
  if (typeof value === "string" || !Number.isFinite(value)) {
    const doubtful = typeof value === "string" && isQuantity(cell.text);
    refuseAt(cell, doubtful ? `the cell ${value}.` : `${quoted(cell)} is not a number. Correct it, or leave it blank.`);
  }
  const mark = UNIT.exec(cell.text.replace(BRACKETED, "$1"))?.[1];
  return { value, unit: mark === undefined ? undefined : /^b/i.test(mark) ? "bp" : "percent" };
}

/** A product or a quotient of decimals, without the roundoff that would turn 1.1% into 0.011000000000000001. */
export function tidyDecimal(value: number): number {
  return Number(value.toPrecision(15));
}

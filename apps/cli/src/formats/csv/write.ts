import Papa from "papaparse";
import { PLAIN_NUMBER } from "../../options/plain-number";

/** How a spreadsheet's formula may begin, in ASCII or full width. A signed number or percentage is no formula. */
const FORMULA = /^(?![+-][\d.,]+%?$)\s*[=+\-@＝＋－＠]|^[\t\r]/;
/** A spreadsheet may split on a semicolon or a tab too, and find a formula behind it. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s=+\-@＝＋－＠]/;

/** Text as a CSV cell that no spreadsheet will run. Most cells need nothing, and skip the library. */
export function csvCell(text: string): string {
  if (!NEEDS_QUOTES.test(text) || PLAIN_NUMBER.test(text.endsWith("%") ? text.slice(0, -1) : text)) return text;
  return Papa.unparse([[text]], { quotes: true, escapeFormulae: FORMULA });
}

export function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

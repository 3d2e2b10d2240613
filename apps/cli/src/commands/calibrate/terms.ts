// The cells of a quote that give its contract's terms.
import type { Quote, Time, ValidSpec } from "@fullgrid/bs-pricing";
import { type Cell, quoted, type Reading, refuseAt } from "../../formats/market/cells/cell";
import { readTimes } from "../../formats/market/cells/times";
import { wordsOf } from "../../formats/market/table/roles";

type Kind = Pick<Quote, "type" | "exercise">;

/** CE and PE are the European call and put of India's exchanges, and CA and PA the American. */
const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/^(calls?|c|ce|ca)$/, { type: "call" }],
  [/^(puts?|p|pe|pa)$/, { type: "put" }],
  [/^(european|euro?|eu|e|ce|pe)$/, { exercise: "european" }],
  [/^(american|amer|am|a|us|ca|pa)$/, { exercise: "american" }],
  [/^(bermudan?|berm)$/, { exercise: "bermudan" }],
  [/^(options?|vanilla|style)$/, {}],
];

/** Whole numbers beyond this may be days, unless the spec's own maturity is as long. */
const LONGEST_YEARS = 10;

/** What a row's cells say of call or put, and of exercise. */
export function readKind(cells: readonly Cell[]): Kind {
  let kind: Kind = {};
  for (const cell of cells.filter(({ text }) => text !== "")) {
    for (const word of wordsOf(cell.text).split(" ")) {
      const meanings = KINDS.filter(([pattern]) => pattern.test(word)).map(([, meaning]) => meaning);
      if (meanings.length === 0)
        refuseAt(cell, `${quoted(cell)} is not known. Write call or put, and european or american.`);
      for (const meaning of meanings) {
        const [before, after] = [
          { ...meaning, ...kind },
          { ...kind, ...meaning },
        ];
        if (before.type !== after.type || before.exercise !== after.exercise) {
          refuseAt(cell, `${quoted(cell)} contradicts the rest of its row. Correct it.`);
        }
        kind = after;
      }
    }
  }
  return kind;
}

/** The maturity of each line that has one. A header may give a unit, or the order of a date's parts. */
export function readMaturities(
  title: string,
  cells: readonly Cell[],
  { contract }: ValidSpec,
  reading: Reading,
): Map<number, Time> {
  const given = cells.filter(({ text }) => text !== "");
  const words = wordsOf(title);
  const dateOrder = /\bdd mm\b/.test(words) ? "day-first" : /\bmm dd yy/.test(words) ? "month-first" : undefined;
  const mends = {
    timeUnit: 'Head the column "maturity (years)", "maturity (months)" or "maturity (days)".',
    dateOrder: 'Write it as year-month-day, or head the column "maturity (dd/mm/yyyy)" or "maturity (mm/dd/yyyy)".',
  };
  const longest = Math.max(LONGEST_YEARS, "maturity" in contract ? (contract.maturity ?? 0) : 0);
  const own = { ...reading, reference: { ...reading.reference, dateOrder }, mends } as const;
  const times = readTimes({ title: words, cells: given, peers: [] }, own, longest);
  return new Map(given.map(({ line }, at) => [line, times[at].time]));
}

import { formatInput } from "../../../print/numbers";
import { settleBy } from "../reference";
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
} from "./cell";
import type { Axis } from "./times";

type Form = "absolute" | "percent" | "fraction";

const AT_THE_MONEY = /^(atm|at[\s-]the[\s-]money)$/i;
/** Such as ATM+10%, or -10%. */
const MOVE = /^(?:atm\s*)?([-+−])\s*(.*)$/i;
const DELTA = /^\d+\s*(d|Δ|delta)?\s*(p|c|put|call|rr|bf)$|delta|Δ/i;
const RELATIVE = /moneyness|%|\b(percent|pct|relative|k s|of spot)\b/;
const ABSOLUTE = /\b(absolute|abs|price|level|points|usd|eur|gbp|chf|jpy)\b/;
const UNSUPPORTED = /\bdeltas?\b|\b(forward|fwd|log|ln) (moneyness|k)\b|\bof (the )?(forward|fwd)\b|\b(k f|atmf)\b/;
/** Some absolute strike, or the middle relative one, is within this ratio of the money, even of puts or calls alone. */
const NEAR_SPOT = 1.5;
/** Relative strikes come within this ratio of 100%. A wider one would doubt most strikes of a spot near 70 or 130. */
const NEAR_PAR = 1.12;
/** A moneyness above this is in percent: no strike is at five times the spot, and none at 5% of it. */
const LARGEST_FRACTION = 5;
/** No strike is further from the spot than this ratio, which settles a cell such as 2,772. */
const FURTHEST = 30;

/** Whether a cell is a strike, and could be no time. */
export function isStrikeText(text: string): boolean {
  return AT_THE_MONEY.test(text) || /^atm\s*[-+−]/i.test(text) || (text.endsWith("%") && isQuantity(text));
}

export function isDeltaText(text: string): boolean {
  return /\d/.test(text) && DELTA.test(text);
}

function formsThatFit(ascending: readonly number[], spot: number): Form[] {
  const [least, middle, most] = [0, ascending.length >> 1, ascending.length - 1].map((at) => ascending[at]);
  const isAround = (level: number): boolean =>
    least <= NEAR_PAR * level && level / NEAR_PAR <= most && Math.max(middle / level, level / middle) <= NEAR_SPOT;
  // A row for the money itself shows which is meant.
  const spans = (level: number): boolean =>
    level !== spot && isAround(level) && (ascending.includes(level) || !ascending.includes(spot));
  const fits = {
    absolute: least <= NEAR_SPOT * spot && most >= spot / NEAR_SPOT,
    percent: spans(100),
    fraction: spans(1),
  };
  return (["absolute", "percent", "fraction"] as const).filter((form) => fits[form]);
}

function formOf(title: string, first: Cell, values: readonly number[], spot: number, reading: Reading): Form {
  const ascending = values.toSorted((a, b) => a - b);
  if (RELATIVE.test(title)) return ascending[values.length >> 1] > LARGEST_FRACTION ? "percent" : "fraction";
  if (ABSOLUTE.test(title)) return "absolute";
  const forms = formsThatFit(ascending, spot);
  const range = `the strikes run from ${ascending[0]} to ${ascending[values.length - 1]}, and the spot is ${spot}`;
  if (forms.length !== 1) {
    const relative = forms.includes("fraction") ? "fraction" : "percent";
    const other = `${formatInput((ascending[0] * spot) / (relative === "percent" ? 100 : 1))} as a ${relative} of the spot`;
    const mend = settleBy("strikes", "absolute", relative);
    refuseAt(first, `${range}. So the lowest may be ${ascending[0]} as it stands, or ${other}. ${mend}`);
  }
  const [form] = forms;
  if (form !== "absolute") {
    reading.warn(
      `${placeOf(first)}: ${range}, so each is read as a ${form} of it. To confirm: ${settleBy("strikes", form)}`,
    );
  }
  return form;
}

/** Each cell as a price, and whether the file gives them so. */
export function readStrikes(
  { title, cells }: Axis,
  spot: number,
  reading: Reading,
): { levels: number[]; absolute: boolean } {
  const delta = cells.find(({ text }) => isDeltaText(text)) ?? (UNSUPPORTED.test(title) ? cells[0] : undefined);
  if (delta)
    refuseAt(
      delta,
      "strikes by delta, by logarithm or against the forward are not read. Give them as prices, or as percentages of the spot.",
    );

  const isMove = ({ text }: Cell): boolean => MOVE.test(text);
  const areMoves = cells.some(isMove);
  const written = cells.map((cell) => {
    if (!hasValue(cell)) refuseAt(cell, "a vol has no strike. Give each its own.");
    if (AT_THE_MONEY.test(cell.text)) return { value: areMoves ? 0 : 100, unit: "percent" };
    const own = readQuantity(
      { ...cell, text: cell.text.replace(MOVE, "$1$2") },
      reading.style,
      Math.max(FURTHEST * spot, 100),
    );
    if (own.unit === "bp" || (areMoves && !own.unit && own.value !== 0)) {
      refuseAt(cell, `${quoted(cell)} is not a strike. Give a price, 90% of the spot, or a move such as -10%.`);
    }
    return areMoves ? { ...own, unit: "percent" } : own;
  });
  const bare = written.filter(({ unit }) => !unit).map(({ value }) => value);
  const common =
    reading.reference.strikes ?? (bare.length > 0 ? formOf(title, cells[0], bare, spot, reading) : "percent");
  const levels = written.map(({ value, unit = common }, at) => {
    const share = unit === "percent" ? value / 100 + Number(areMoves) : value;
    const strike = unit === "absolute" ? value : tidyDecimal(share * spot);
    return strike > 0 ? strike : refuseAt(cells[at], `${quoted(cells[at])} is not a strike above zero. Correct it.`);
  });
  return { levels, absolute: common === "absolute" };
}

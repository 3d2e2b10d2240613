import { annual, type Fraction, optional, positive, type Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { LIMITS } from "../../input/limits";
import { amount, described, either, isKeyed, keyed, list, type Reader } from "../../input/readers";
import { doubtYears } from "../../time/doubts";
import { time, times } from "../../time/fields";
import { SAME_DATE, type Time, type Times } from "../../time/time";
import { checkRate, type CurveSpec, rateOrCurve } from "../curves/read";
import { type Checking, pillarsAhead } from "../pillars";
import type { CashDividend, Dividends } from "./dividends";

/** One asset's dividends: a `yield`, `cash` amounts or both, or else `times` and `forwards`. */
export interface DividendsSpec {
  /** Annual, continuously compounded. @defaultValue 0 */
  readonly yield?: Fraction | CurveSpec;
  /** Ex-dates and amounts, in any order. */
  readonly cash?: readonly { readonly time: Time; readonly amount: number }[];
  readonly times?: Times;
  /** In the asset's own currency, one per time. */
  readonly forwards?: readonly number[];
}

export function dividends(): Reader<number | Read<DividendsSpec>> {
  const payment = keyed({
    time: described("The ex-date.", time()),
    amount: described("In the asset's own currency.", amount("an amount of zero or more", { min: 0 })),
  });
  const schedule = keyed({
    yield: optional("A continuous yield, or a curve of them. Default: 0.", rateOrCurve("yield")),
    cash: optional("Cash dividends.", list(payment, "dividends, each with a time and an amount", 0, LIMITS.pillars)),
    times: optional("The times of the forwards.", times(1, LIMITS.pillars)),
    forwards: optional(
      "In place of yield and cash: the forward at each time.",
      list(positive("a forward"), "forwards, one per time", 1, LIMITS.pillars),
    ),
  });
  return either(annual("yield"), schedule, isKeyed);
}

export function checkDividends(field: string, given: number | Read<DividendsSpec>, checking: Checking): Dividends {
  const { timeline, warnings } = checking;
  const parts = typeof given === "number" ? { yield: given } : given;
  if (parts.times || parts.forwards) {
    const other = (["yield", "cash"] as const).find((key) => parts[key] !== undefined);
    if (other) refuse(`${field}.${other}`, "stands beside forwards, which hold the dividends already. Remove one.");
    if (!parts.times) refuse(`${field}.times`, "is missing. Give the time of each forward.");
    if (!parts.forwards) refuse(`${field}.forwards`, "is missing. Give one per time, or put a curve under yield.");
    const pillars = { times: parts.times, key: "forwards", entry: "forward", values: parts.forwards };
    const ahead = pillarsAhead(field, pillars, checking);
    return { times: ahead.times, forwards: ahead.values };
  }
  const rate = checkRate(typeof given === "number" ? field : `${field}.yield`, parts.yield ?? 0, timeline, warnings);
  const cash = checkCash(`${field}.cash`, parts.cash ?? [], checking);
  return cash.length === 0 && typeof rate === "number" ? rate : { yield: rate, cash };
}

/** Those that are still to come, in order, with one for each date. */
function checkCash(
  field: string,
  given: NonNullable<DividendsSpec["cash"]>,
  { timeline, warnings }: Checking,
): CashDividend[] {
  const dated = given.map((own, at) => ({
    time: timeline.years(`${field}[${at}].time`, own.time),
    amount: own.amount,
  }));
  warnings.push(...doubtYears(`${field}[0].time`, given[0]?.time));
  const today = dated.findIndex((own) => Math.abs(own.time) <= SAME_DATE && own.amount > 0);
  if (today >= 0) warnings.push(`${field}[${today}] goes ex today, so the spot is taken to have dropped already.`);
  const cash: CashDividend[] = [];
  for (const own of dated.filter((each) => each.time > SAME_DATE && each.amount > 0).sort((a, b) => a.time - b.time)) {
    const last = cash.at(-1);
    if (!last || own.time - last.time > SAME_DATE) cash.push(own);
    else {
      if (own.amount === last.amount)
        warnings.push(`${field} lists ${own.amount} twice on ${timeline.show(own.time)}. Both are paid.`);
      cash[cash.length - 1] = { time: last.time, amount: last.amount + own.amount };
    }
  }
  return cash;
}

import * as z from "zod/mini";
import { optional } from "../input/fields";
import { LIMITS } from "../input/limits";
import {
  amount,
  described,
  either,
  expecting,
  isKeyed,
  keyed,
  list,
  NUMBER,
  numberIn,
  type Reader,
  tidied,
} from "../input/readers";
import type { ScheduleSpec, Time } from "./time";

/** No date or tenor is longer, and patterns are slow on long text. */
const LONGEST_TEXT = 100;

const ISO_DATE = "\\d{4}-\\d\\d-\\d\\d";
const TENOR = "(\\d+[YMWD])+";

/** Reads a time. Text is only kept: what it means depends on `market.date`, so the `Timeline` reads it. */
export function time(): Reader<Time> {
  const wanted = `a time in years from today, from 0 to ${LIMITS.maturity}, a date such as 2027-03-08 or a tenor such as 6M`;
  return numberOrText(wanted, `${NUMBER}/${NUMBER}|${ISO_DATE}|${TENOR}`);
}

/** Reads a list of times, or a schedule. */
export function times(least: number, most: number = LIMITS.dates): Reader<Time[] | ScheduleSpec> {
  const period = numberOrText('a tenor such as 3M, or "business day"', `${NUMBER}/${NUMBER}|${TENOR}|business day`);
  const schedule = keyed({
    from: optional("It is not itself one of the dates. Default: today.", time()),
    to: described("The last date.", time()),
    every: period,
  });
  const isSchedule = (input: unknown): boolean => isKeyed(input) && !(input instanceof Date);
  return either(list(time(), "times", least, most), schedule, isSchedule);
}

export function date(): Reader<string> {
  return text("a date as text, such as 2027-03-08", ISO_DATE);
}

function numberOrText(wanted: string, pattern: string): Reader<Time> {
  const isText = (input: unknown): boolean => input instanceof Date || typeof numberIn(input) === "string";
  return either(amount(wanted, { min: 0, max: LIMITS.maturity }), text(wanted, pattern), isText);
}

/** `pattern` is the standard spelling, for editors. */
function text(wanted: string, pattern: string): Reader<string> {
  const schema = z.string(expecting(wanted)).check(z.refine(({ length }) => length <= LONGEST_TEXT, expecting(wanted)));
  z.globalRegistry.add(schema, { pattern: `^(${pattern})$` });
  // YAML readers give a date as its midnight in UTC. Any other instant is refused later, whatever the time zone.
  const tidy = (input: unknown): unknown =>
    input instanceof Date ? (input.toJSON() ?? input) : typeof input === "string" ? input.trim() : input;
  return tidied(tidy, schema);
}

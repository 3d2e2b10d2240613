import type { AutocallableTerms } from "../types";
import { checkChoice, checkList, demand } from "./check";
import { isSameDate } from "./note";

/** Refuses a note whose terms are malformed, or would have no effect because of another. */
export function checkNote(note: AutocallableTerms, assets: number): void {
  checkUnderlying(note, assets);
  checkDates(note);
  checkAmounts(note);
}

function checkUnderlying({ initialLevels, underlying = "min", weights }: AutocallableTerms, assets: number): void {
  checkList("initialLevels", initialLevels, assets, "positive", (level) => level > 0);
  checkChoice("underlying", underlying, ["min", "max", "basket"]);
  if (weights === undefined) return;
  demand(underlying === "basket", `weights need the underlying basket, not ${underlying}`);
  checkList("weights", weights, assets, "non-negative", (weight) => weight >= 0);
  demand(
    weights.some((weight) => weight > 0),
    "weights must not all be zero",
  );
}

function checkDates(note: AutocallableTerms): void {
  const { observationTimes: times, paymentTimes = times, callTimes = [], knockInTimes = [] } = note;
  const inOrder = times.every((time, i) => (i === 0 ? time >= 0 : time > times[i - 1]));
  demand(times.length > 0 && inOrder, "observationTimes must ascend from today, and hold at least one date");
  demand(
    Array.isArray(paymentTimes) && paymentTimes.length === times.length,
    `paymentTimes must hold one time for each of the ${times.length} observations`,
  );
  for (const [k, time] of paymentTimes.entries()) {
    demand(
      Number.isFinite(time) && time >= times[k],
      `paymentTimes[${k}] must be a time no earlier than its observation at ${times[k]}, not ${time}`,
    );
  }
  demand(
    Array.isArray(callTimes) && callTimes.every((call) => times.some((time) => isSameDate(time, call))),
    "callTimes must be a list of times from observationTimes",
  );
  const maturity = times[times.length - 1];
  const isInLife = (time: number): boolean =>
    Number.isFinite(time) && time >= 0 && (time <= maturity || isSameDate(time, maturity));
  demand(
    knockInTimes === "continuous" || (Array.isArray(knockInTimes) && knockInTimes.every(isInLife)),
    'knockInTimes must be "continuous", or a list of times from today to the last observation',
  );
}

function checkAmounts(note: AutocallableTerms): void {
  const count = note.observationTimes.length;
  for (const name of ["autocallLevel", "couponLevel", "coupon", "autocallPremium"] as const) {
    const given: unknown = name === "autocallPremium" ? (note[name] ?? 0) : note[name];
    const entries: unknown[] = Array.isArray(given) ? given : Array(count).fill(given);
    demand(
      entries.length === count &&
        entries.every((entry) => Number.isFinite(entry) || (entry === null && name === "autocallLevel")),
      `${name} must be a number, or a list with one for each of the ${count} observations`,
    );
  }
  for (const name of ["notional", "knockInLevel"] as const) {
    demand(Number.isFinite(note[name]), `${name} must be a number, not ${note[name]}`);
  }
  for (const name of [
    "strike",
    "gearing",
    "participation",
    "cap",
    "finalPremium",
    "couponsOwed",
    "creditSpread",
  ] as const) {
    demand(note[name] === undefined || Number.isFinite(note[name]), `${name} must be a number, not ${note[name]}`);
  }
  const { strike = 1, gearing = 1, cap = 0, knockedIn = false } = note;
  demand(strike > 0, `strike must be positive, not ${strike}`);
  demand(gearing >= 0, `gearing must be zero or more, not ${gearing}`);
  demand(cap >= 0, `cap must be zero or more, not ${cap}`);
  demand(typeof knockedIn === "boolean", `knockedIn must be true or false, not ${knockedIn}`);
  demand(note.memory || !note.couponsOwed, "couponsOwed needs a note with memory");
}

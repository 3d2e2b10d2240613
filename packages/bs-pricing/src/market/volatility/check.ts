import { doubtPercent, type Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { LIMITS } from "../../input/limits";
import { brief, counted } from "../../input/phrases";
import { requireAscending } from "../../input/read";
import { doubtPillars } from "../../time/doubts";
import { type Checking, pillarsAhead } from "../pillars";
import { forwardOf, type Underlying } from "../underlying";
import type { SmilesSpec, TermStructureSpec, VolatilityTableSpec, VolsSpec } from "./read";
import { fittedSmiles, smileWarnings } from "./smile/fitted";
import type { FittedSmiles } from "./smile/quotes";
import { agedTable, type LocalVolatility } from "./table";
import { forwardVariancesOf, type TermStructure } from "./term-structure";
import type { Vols } from "./vols";

/** A vol above this is possible, but more likely a percentage without its sign. */
const USUAL_VOL = 1.5;

/** A forward variance that is no further below zero than this is roundoff. */
const VARIANCE_SLACK = 1e-12;

/** Strikes that all lie beyond this multiple of every forward, to one side, are in other units than the spot. */
const FURTHEST_STRIKES = 3;

/** Checks one asset's vols, and returns them with their times in years. Smiles are fitted. */
export function checkVols(field: string, given: Read<VolsSpec>, underlying: Underlying, checking: Checking): Vols {
  if (typeof given === "number") {
    checking.warnings.push(...doubtPercent(field, given, USUAL_VOL));
    return given;
  }
  if ("values" in given) return checkTable(field, given, underlying.spot, checking);
  return "strikes" in given ? checkSmiles(field, given, underlying, checking) : checkTerm(field, given, checking);
}

/** Rows that have passed give way to one for today. */
function checkTable(
  field: string,
  given: Read<VolatilityTableSpec>,
  spot: number,
  { timeline, warnings }: Checking,
): LocalVolatility {
  const { spots, values } = given;
  const rows = timeline.ascending(`${field}.times`, given.times, { limit: LIMITS.tableSide });
  requireAscending(`${field}.spots`, spots);
  if (values.length !== rows.length) {
    const fact = `has ${counted(values.length, "row")} for ${counted(rows.length, "time")}`;
    refuse(`${field}.values`, `${fact}. Give one row per time.`);
  }
  requireRowsOf(`${field}.values`, values, spots.length, "spot");
  const least = Math.min(...values.map((row) => Math.min(...row)));
  warnings.push(...doubtPillars(`${field}.times`, given.times), ...doubtPercent(`${field}.values`, least, USUAL_VOL));
  const [lowest, highest] = [spots[0], spots[spots.length - 1]];
  if (spots.length > 1 && (lowest > FURTHEST_STRIKES * spot || highest < spot / FURTHEST_STRIKES)) {
    warnings.push(
      `${field}.spots runs from ${lowest} to ${highest}, far from the spot ${spot}. Give them in the spot's units, not as a share of it.`,
    );
  }
  const table = { times: rows, spots, values };
  return rows[0] < 0 ? agedTable(table, 0) : table;
}

function checkTerm(field: string, given: Read<TermStructureSpec>, checking: Checking): TermStructure {
  const pillars = { times: given.times, key: "implied", entry: "vol", values: given.implied };
  const { times, values: implied, passed } = pillarsAhead(field, pillars, checking);
  const k = forwardVariancesOf({ times, implied }).findIndex((variance) => variance < -VARIANCE_SLACK);
  if (k > 0) {
    const [earlier, later] = [k - 1, k].map(
      (at) => `${brief(implied[at] ** 2 * times[at], 4)} at ${checking.timeline.show(times[at])}`,
    );
    const least = brief(implied[k - 1] * Math.sqrt(times[k - 1] / times[k]), 4);
    refuse(
      `${field}.implied[${passed + k}]`,
      `is ${implied[k]}, so total variance falls from ${earlier} to ${later}, which allows arbitrage. Raise it above ${least}, or lower the vol before it.`,
    );
  }
  checking.warnings.push(...doubtPercent(`${field}.implied`, Math.min(...implied), USUAL_VOL));
  return { times, implied };
}

function checkSmiles(field: string, given: Read<SmilesSpec>, underlying: Underlying, checking: Checking): FittedSmiles {
  const [{ strikes }, { timeline, warnings }] = [given, checking];
  requireAscending(`${field}.strikes`, strikes);
  const pillars = { times: given.times, key: "implied", entry: "row", values: given.implied };
  const { times, values: implied } = pillarsAhead(field, pillars, checking);
  requireRowsOf(`${field}.implied`, given.implied, strikes.length, "strike");
  const quotes = implied.flat().filter((vol) => vol !== null);
  if (quotes.length === 0) refuse(`${field}.implied`, "has no quote for an expiry after today. Give at least one.");
  const forwards = times.map((time) => forwardOf(underlying, time));
  const spent = forwards.findIndex((forward) => !(forward > 0));
  if (spent >= 0) {
    const fact = `has the expiry ${timeline.show(times[spent])}, by which the cash dividends leave no forward`;
    refuse(`${field}.times`, `${fact}. Check the dividends' amounts against the spot.`);
  }
  const [lowest, highest] = [strikes[0], strikes[strikes.length - 1]];
  if (forwards.every((forward) => lowest > FURTHEST_STRIKES * forward || highest < forward / FURTHEST_STRIKES)) {
    const fact = `runs from ${lowest} to ${highest}, far from the spot ${underlying.spot}`;
    refuse(`${field}.strikes`, `${fact}. Give strikes in the spot's units, not as a percentage of it.`);
  }
  const least = quotes.reduce((a, b) => Math.min(a, b));
  const smiles = fittedSmiles({ times, strikes, implied }, underlying, given.fit);
  warnings.push(
    ...doubtPercent(`${field}.implied`, least, USUAL_VOL),
    ...smileWarnings(field, smiles, underlying, (time) => timeline.show(time)),
  );
  return smiles;
}

function requireRowsOf(field: string, rows: readonly (readonly unknown[])[], length: number, column: string): void {
  const at = rows.findIndex((row) => row.length !== length);
  if (at < 0) return;
  const fact = `has ${counted(rows[at].length, "vol")} for ${counted(length, column)}`;
  refuse(`${field}[${at}]`, `${fact}. Give one vol per ${column}.`);
}

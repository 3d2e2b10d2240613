import { ageTerms, SAME_DATE } from "../products/age";
import { buildContract } from "../products/build";
import type { Contract } from "../contract/contract";
import { refuse } from "../input/input-error";
import type { LocalVolatility, Market } from "../market/market";
import { volAt } from "../market/volatility/volatility";
import { brief, listed, shown } from "../input/phrases";
import { maturityOf } from "../spec/dates";
import type { ValidSpec } from "../spec/spec";
import { fieldAtTime } from "../field/evaluate";
import type { Field } from "../field/field";
import { requireSurface } from "./require-surface";
import type { Surface } from "./surface";

/** A time within this many years (half a minute) of a kept date means that date, so that it may be typed rounded. */
const NEAR_DATE = 1e-6;

/** All that a query needs: a contract and a market as they stand on one date, and the continuation value. */
export interface Snapshot {
  readonly contract: Contract;
  readonly market: Market;
  /** One a state, each of one date. Empty if nothing is random. */
  readonly fields: readonly Field[];
  /** The relative error of the fields, if it is known. */
  readonly tolerance?: number;
}

/** The same spec, with the same spots, seen `elapsed` years on. */
export function ageSpec(spec: ValidSpec, elapsed: number): ValidSpec {
  if (elapsed === 0) return spec;
  const vols = spec.market.vols.map((vol) => (typeof vol === "number" ? vol : ageTable(vol, elapsed)));
  return { ...spec, market: { ...spec.market, vols }, contract: ageTerms(spec.contract, elapsed) };
}

function ageTable(table: LocalVolatility, elapsed: number): LocalVolatility {
  const times = [elapsed, ...table.times.filter((time) => time > elapsed + SAME_DATE)];
  return {
    times: times.map((time) => time - elapsed),
    spots: table.spots,
    values: times.map((time) => table.spots.map((spot) => volAt(table, time, spot))),
  };
}

/** Whether a surface answers on every date up to maturity: its fields have a time axis, or it needs none. */
export function coversEveryDate({ dates }: Surface): boolean {
  return dates[0].fields.every((field) => field.timeAxis);
}

/** A surface on one date. @throws InputError if it does not hold that date. */
export function snapshotOf(surface: Surface, time = 0): Snapshot {
  requireSurface(surface);
  const maturity = maturityOf(surface.spec.contract);
  if (typeof time !== "number" || !(time >= 0 && time <= maturity + NEAR_DATE)) {
    refuse("time", `is ${shown(time)}. Give years from today, from 0 to the maturity ${maturity}.`);
  }
  const nearest = surface.dates.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
  if (Math.abs(nearest.time - time) <= NEAR_DATE) return snapshotFrom(surface.spec, nearest.time, nearest.fields, 0);
  if (!coversEveryDate(surface)) {
    const kept = surface.dates.map((date) => brief(date.time, 9));
    refuse(
      "time",
      `is ${time}, but the surface keeps only ${listed(kept, "and")}. Solve again with it in solver.keepTimes.`,
    );
  }
  if (time >= maturity - NEAR_DATE) return snapshotFrom(surface.spec, maturity, [], 0);
  // The latest solve before that date has the shortest span, and so the finest steps in time.
  const latest = surface.dates.filter((date) => date.time < time).reduce((_, date) => date);
  return snapshotFrom(surface.spec, time, latest.fields, time - latest.time);
}

/** The snapshot at `time`, from fields that were solved `since` years before it. */
export function snapshotFrom(spec: ValidSpec, time: number, fields: readonly Field[], since: number): Snapshot {
  const { market, contract } = ageSpec(spec, time);
  return {
    contract: buildContract(contract, market.spots),
    market,
    fields: fields.map((field) => fieldAtTime(field, since, market)),
    tolerance: spec.solver.tolerance,
  };
}

import { scale } from "@fullgrid/tt-core";
import { fieldAtTime } from "../field/evaluate";
import type { Continuation } from "../field/exercise/layer";
import type { Field } from "../field/field";
import { refuse } from "../input/input-error";
import { listed, shown } from "../input/phrases";
import { maturityOf } from "../products/registry";
import { compile } from "../spec/compile";
import type { ValidSpec } from "../spec/spec";
import type { Time } from "../time/time";
import { Timeline } from "../time/timeline";
import { yearsFromToday } from "../time/convert";
import { requireSurface } from "./require-surface";
import type { Surface } from "./surface";

/** A time within this many years (half a minute) of a kept date means that date, so that it may be typed rounded. */
const NEAR_DATE = 1e-6;

/** All that a query needs: a contract and a model as they stand on one date, and the continuation value. */
export type Snapshot = Continuation;

/** Whether a surface answers on every date up to maturity: its fields have a time axis, or it needs none. */
export function coversEveryDate({ dates }: Surface): boolean {
  return dates[0].fields.every((field) => field.timeAxis);
}

/** A surface on one date. @throws InputError if it does not hold that date. */
export function snapshotOf(surface: Surface, time: Time = 0): Snapshot {
  requireSurface(surface);
  // Margins came with the errors of the Greeks.
  const { errorEstimate, deltaError } = surface.result;
  return { ...snapshotOn(surface, time), lacksMargin: errorEstimate !== null && deltaError === null };
}

function snapshotOn(surface: Surface, given: Time): Snapshot {
  const { market, contract } = surface.spec;
  const [time, maturity] = [typeof given === "number" ? given : yearsFromToday(given, market), maturityOf(contract)];
  const show = (years: number): string => new Timeline(market).show(years);
  if (!(time >= 0 && time <= maturity + NEAR_DATE)) {
    refuse("time", `is ${shown(given)}. Give a time from today to the maturity ${show(maturity)}.`);
  }
  const nearest = surface.dates.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
  if (Math.abs(nearest.time - time) <= NEAR_DATE) return snapshotFrom(surface.spec, nearest.time, nearest.fields, 0);
  if (!coversEveryDate(surface)) {
    const kept = listed(
      surface.dates.map((date) => show(date.time)),
      "and",
    );
    refuse("time", `is ${show(time)}, but the surface keeps only ${kept}. Solve again with it in solver.keepTimes.`);
  }
  if (time >= maturity - NEAR_DATE) return snapshotFrom(surface.spec, maturity, [], 0);
  // The latest solve before that date has the shortest span, and so the finest steps in time.
  const latest = surface.dates.filter((date) => date.time < time).reduce((_, date) => date);
  return snapshotFrom(surface.spec, time, latest.fields, time - latest.time);
}

/** The snapshot at `time`, from fields that were solved `since` years before it. */
export function snapshotFrom(spec: ValidSpec, time: number, fields: readonly Field[], since: number): Snapshot {
  const { model, contract } = compile(spec, time);
  const solvedIn = since === 0 ? model : compile(spec, time - since).model;
  // The solve discounted by the credit spread back to its own date.
  const regained = Math.exp((contract.creditSpread ?? 0) * since);
  return {
    model,
    contract,
    fields: fields.map((field) => scaledField(fieldAtTime(field, since, solvedIn), regained)),
    tolerance: spec.solver.tolerance,
  };
}

function scaledField(field: Field, factor: number): Field {
  if (factor === 1) return field;
  const { train, cash, shares } = field;
  return { ...field, train: scale(train, factor), cash: factor * cash, shares: shares.map((share) => factor * share) };
}

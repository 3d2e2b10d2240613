import fc from "fast-check";
import { expect } from "vitest";
import { validateSpec } from "../../src";
import type { Contract } from "../../src/contract/contract";
import type { ContractEvent } from "../../src/contract/event";
import type { BandTable, Level, OutlineEvent, Watch } from "../../src/contract/outline";
import { onePoint } from "../../src/contract/points";
import { compile } from "../../src/spec/compile";

export const RATE = 0.05;
export const market = { spots: [100, 100], vols: 0.2, rate: RATE, correlation: 0.3 };
const discounting = { discount: (from: number, to: number) => Math.exp(-RATE * (to - from)) };

/** Every date of these tests is one of these. */
export const DATES = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5];

/** Two spots on each date. They are multiples of 5, so that they often fall exactly on a level. */
export const paths = fc.array(
  fc.array(
    fc.integer({ min: 4, max: 30 }).map((step) => 5 * step),
    { minLength: 2, maxLength: 2 },
  ),
  { minLength: DATES.length, maxLength: DATES.length },
);

export const contractFor = (contract): Contract => compile(validateSpec({ market, contract }).spec).contract;

/** Every state's value just before a date, from its value just after. */
type Step = (time: number, spots: number[], after: number[]) => number[];

/** Today's value of state 0, if the spots follow a path. */
export function alongPath({ states }: Contract, path: number[][], step: Step): number {
  return DATES.reduceRight((after, time, at) => {
    const discount = discounting.discount(DATES[at - 1] ?? 0, time);
    return step(time, path[at], after).map((value) => discount * value);
  }, new Array<number>(states).fill(0))[0];
}

export function byTransitions(events: readonly ContractEvent[]): Step {
  return (time, spots, after) => {
    const transition = events.find((event) => event.time === time)?.on([], discounting);
    const columns = after.map((value) => Float64Array.of(value));
    return after.map((value, state) => {
      const out = Float64Array.of(value);
      transition?.(onePoint(spots), columns, state, out);
      return out[0];
    });
  };
}

/** Reads tables as their documentation says, and falls back on transitions where there are none. */
export function byTables(events: readonly OutlineEvent[]): Step {
  return (time, spots, after) => {
    const table = events.find((event) => event.time === time)?.table?.(discounting);
    return table ? lookUp(table, spots, after) : byTransitions(events)(time, spots, after);
  };
}

/** A continuous watch is tested on every date. */
export function watching(watch: Watch | undefined, step: Step): Step {
  return (time, spots, after) => {
    const values = step(time, spots, after);
    if (!watch || !(watch.times === "continuous" || watch.times.includes(time))) return values;
    const { trigger, becomes } = watch;
    const isSetOff =
      "level" in trigger
        ? levelAt(trigger.level, spots) < trigger.below
        : trigger.barriers.some(({ asset, direction, level }) =>
            direction === "down" ? spots[asset] <= level : spots[asset] >= level,
          );
    return values.map((value, state) => {
      const knocked = isSetOff && becomes[state];
      return !knocked ? value : "state" in knocked ? values[knocked.state] : knocked.amount;
    });
  };
}

function lookUp({ level, bands, ceiling = Infinity }: BandTable, spots: number[], after: number[]): number[] {
  const value = levelAt(level, spots);
  return bands.map((own) => {
    const starts = own.map(({ from }) => from);
    expect(starts).toEqual([...new Set([-Infinity, ...starts])].sort((a, b) => a - b));
    const [{ cash, slope, carried }] = own.filter(({ from }) => from <= value).slice(-1);
    expect(carried).toHaveLength(after.length);
    return carried.reduce((sum, weight, state) => sum + weight * Math.min(after[state], ceiling), cash + slope * value);
  });
}

function levelAt({ kind, scales }: Level, spots: number[]): number {
  const parts = spots.map((spot, asset) => scales[asset] * spot);
  return rounded(kind === "sum" ? parts.reduce((sum, part) => sum + part) : Math[kind](...parts));
}

/** So that 55 / 100 is 0.55. */
export const rounded = (value: number) => Number(value.toFixed(12));

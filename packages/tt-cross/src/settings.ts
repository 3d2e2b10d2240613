import { sizesOf } from "@fullgrid/tt-core";
import type { Budget, Check, CrossOptions } from "./types";

/** Options that are checked and complete. */
export interface Settings extends Pick<CrossOptions, "warmStart" | "onProgress" | "signal"> {
  readonly sizes: readonly number[];
  readonly tolerance: number;
  readonly maxRank: number;
  readonly pivoting: "greedy" | "maxvol";
  readonly pivots: readonly Int32Array[];
  readonly budget: Required<Budget>;
  readonly check: Required<Check>;
  readonly seed: number;
}

/** The most of a budget of calls that the held-out sample may take. */
const SAMPLE_SHARE = 1 / 8;

export function settingsOf(sizes: readonly number[], options: CrossOptions, preferred: Settings["pivoting"]): Settings {
  const { tolerance = 1e-8, maxRank = 128, pivoting = preferred, pivots = [], seed = 1, warmStart } = options;
  const { sweeps = 200, calls = Infinity, seconds = Infinity } = options.budget ?? {};
  const { samples = Math.max(1, Math.min(1000, Math.floor(calls * SAMPLE_SHARE))), searches = 8 } = options.check ?? {};

  requireSizes(sizes);
  requireThat(tolerance >= 0 && tolerance < Infinity, "tolerance", "a finite number, 0 or more", tolerance);
  requireThat(pivoting === "greedy" || pivoting === "maxvol", "pivoting", `"greedy" or "maxvol"`, pivoting);
  requireThat(seconds >= 0, "budget.seconds", "0 or more", seconds);
  requireThat(Number.isFinite(seed), "seed", "a finite number", seed);
  requireLimit("maxRank", maxRank);
  requireLimit("budget.sweeps", sweeps);
  requireLimit("budget.calls", calls);
  requireCount("check.samples", samples, 1);
  requireCount("check.searches", searches, 0);
  if (warmStart) {
    const given = "skeleton" in warmStart ? warmStart.skeleton.sizes : sizesOf(warmStart);
    requireThat(given.join() === sizes.join(), "warmStart", `of sizes [${sizes.join(", ")}]`, `[${given.join(", ")}]`);
  }
  return {
    ...options,
    sizes: [...sizes],
    tolerance,
    maxRank,
    pivoting,
    seed,
    pivots: pivots.map((pivot, place) => checkedPivot(pivot, place, sizes)),
    budget: { sweeps, calls, seconds },
    check: { samples, searches },
  };
}

export function requireThat(holds: boolean, name: string, wanted: string, given: unknown): void {
  if (!holds) throw new RangeError(`${name} must be ${wanted}, but is ${String(given)}.`);
}

export function requireFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(`${name} must be a function, but is ${String(value)}.`);
}

export function requireCount(name: string, value: number, least: number): void {
  requireThat(Number.isInteger(value) && value >= least, name, `a whole number, ${least} or more`, value);
}

export function requireLimit(name: string, value: number): void {
  if (value !== Infinity) requireCount(name, value, 1);
}

function requireSizes(sizes: readonly number[]): void {
  requireThat(Array.isArray(sizes) && sizes.length > 0, "sizes", "a list with a size for each mode", `[${sizes}]`);
  sizes.forEach((size, mode) => {
    requireCount(`sizes[${mode}]`, size, 1);
    requireThat(size <= 2 ** 24, `sizes[${mode}]`, "at most 2^24 (split it into several modes)", size);
  });
}

function checkedPivot(pivot: ArrayLike<number>, place: number, sizes: readonly number[]): Int32Array {
  requireThat(pivot.length === sizes.length, `pivots[${place}].length`, `${sizes.length}`, pivot.length);
  return Int32Array.from(sizes, (size, mode) => {
    const index = pivot[mode];
    const fits = Number.isInteger(index) && index >= 0 && index < size;
    requireThat(fits, `pivots[${place}][${mode}]`, `a whole number from 0 to ${size - 1}`, index);
    return index;
  });
}

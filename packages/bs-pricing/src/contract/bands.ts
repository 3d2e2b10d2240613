import { createScratch } from "@fullgrid/tt-core/linalg";
import { accumulate } from "../numerics/vectors";
import type { Cell, PointFunction, Transition } from "./event";
import { levelOn, shareFrom } from "./level";
import type { Band, BandTable } from "./outline";

/** What a state's value gains where W reaches a band: that band less the one before it. */
interface Step {
  /** Absent for the first band, which every W reaches. */
  readonly share?: PointFunction;
  readonly cash: number;
  readonly slope: number;
  readonly carried: readonly { readonly state: number; readonly weight: number }[];
}

/**
 * A table as an event on a grid with the given cell. It is a sum of steps in W, so that no two averaged steps are
 * multiplied. `typical` is as for `shareFrom`.
 */
export function transitionOf(table: BandTable, cell: Cell, typical: readonly number[]): Transition {
  const { level, ceiling } = table;
  const steps = table.bands.map((bands) =>
    bands.map((band, at): Step => {
      const below = at > 0 ? bands[at - 1] : undefined;
      return { ...difference(band, below), share: below && shareFrom(level, band.from, cell, typical) };
    }),
  );
  const levelAt = levelOn(level, cell);
  const [levels, gains, shares] = [createScratch(), createScratch(), createScratch()];
  return (points, after, state, out) => {
    const { count } = points;
    const [values, gain, reached] = [levels(count), gains(count), shares(count)];
    if (steps[state].some(({ slope }) => slope !== 0)) levelAt(points, values);
    for (const { share, cash, slope, carried } of steps[state]) {
      const sum = (share ? gain : out).fill(cash, 0, count);
      if (slope !== 0) accumulate(sum, slope, values, count);
      for (const { state: next, weight } of carried) {
        if (ceiling === undefined) accumulate(sum, weight, after[next], count);
        else accumulateCapped(sum, weight, after[next], ceiling, count);
      }
      if (!share) continue;
      share(points, reached);
      for (let point = 0; point < count; point++) out[point] += reached[point] * gain[point];
    }
  };
}

/** The bands less each that only repeats the one before it. */
export function distinctBands(bands: readonly Band[]): Band[] {
  return bands.filter((band, at) => {
    if (at === 0) return true;
    const { cash, slope, carried } = difference(band, bands[at - 1]);
    return cash !== 0 || slope !== 0 || carried.length > 0;
  });
}

/** The bands of `lower` where W is below a bound, and of `upper` from there on. */
export function splicedBands(lower: readonly Band[], bound: number, upper: readonly Band[]): Band[] {
  const first = upper.findLastIndex(({ from }) => from <= bound);
  return distinctBands([
    ...lower.filter(({ from }) => from < bound),
    { ...upper[first], from: bound },
    ...upper.slice(first + 1),
  ]);
}

function difference(band: Band, other?: Band): Step {
  return {
    cash: band.cash - (other?.cash ?? 0),
    slope: band.slope - (other?.slope ?? 0),
    carried: band.carried
      .map((weight, state) => ({ state, weight: weight - (other?.carried[state] ?? 0) }))
      .filter(({ weight }) => weight !== 0),
  };
}

function accumulateCapped(out: Float64Array, weight: number, values: Float64Array, cap: number, count: number): void {
  for (let point = 0; point < count; point++) out[point] += weight * Math.min(values[point], cap);
}

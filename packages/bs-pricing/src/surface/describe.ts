import { ranksOf } from "@fullgrid/tt-core";
import type { EngineName } from "../engines/registry";
import { maturityOf } from "../products/registry";
import { Timeline } from "../time/timeline";
import { requireSurface } from "./require-surface";
import { coversEveryDate } from "./snapshot";
import type { Surface } from "./surface";

export interface SurfaceSummary {
  readonly method: EngineName;
  /** Today's ranks, the outer ones included: one list per state of the contract. Empty if the value needs no grid. */
  readonly ranks: readonly (readonly number[])[];
  /** Nodes on each axis of today's grid, with the time axis first if there is one. */
  readonly gridSizes: readonly number[];
  /** Nodes in that grid; 0 if there is none. */
  readonly gridPoints: number;
  /** Numbers stored, over all dates. */
  readonly parameters: number;
  /** The kept dates, in years from today, with 0 first. */
  readonly times: readonly number[];
  /** With `market.date`: the same as ISO dates, or `null` for a time that is no whole number of days. */
  readonly dates?: readonly (string | null)[];
  /** Whether it answers between those dates too. */
  readonly anyTime: boolean;
  readonly maturity: number;
}

/** The ranks, size and dates of a surface. */
export function describeSurface(surface: Surface): SurfaceSummary {
  requireSurface(surface);
  const [{ fields }] = surface.dates;
  const gridSizes = fields[0]?.train.cores.map((core) => core.size) ?? [];
  const cores = surface.dates.flatMap((date) => date.fields.flatMap((field) => field.train.cores));
  const { market, contract } = surface.spec;
  const timeline = new Timeline(market);
  return {
    method: surface.result.method,
    ranks: fields.map((field) => ranksOf(field.train)),
    gridSizes,
    gridPoints: gridSizes.reduce((product, size) => product * size, Math.min(gridSizes.length, 1)),
    parameters: cores.reduce((sum, core) => sum + core.data.length, 0),
    times: surface.dates.map((date) => date.time),
    ...(market.date && { dates: surface.dates.map(({ time }) => timeline.dateOf(time) ?? null) }),
    anyTime: coversEveryDate(surface),
    maturity: maturityOf(contract),
  };
}

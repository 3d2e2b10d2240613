import type { ContractSummary } from "@fullgrid/bs-pricing";
import { type Dimension, extentOf } from "./dimensions";
import type { Scenario } from "./view";

type ContractLevel = ContractSummary["levels"][number];

/** A place on a chart, as shares of its width from the left and of its height from the bottom. */
export type Place = readonly [x: number, y: number];

/** A straight line on which the contract's terms change. Its label goes at its end. */
export interface LevelLine {
  readonly start: Place;
  readonly end: Place;
  readonly label: string;
}

/** A chart through a scenario. A cross-section has no dimension that runs up. */
export interface ChartAxes {
  readonly across: number;
  readonly up?: number;
  readonly scenario: Scenario;
}

/**
 * Where the contract's levels cross a chart. Over two assets a worst-of's or a best-of's level turns a corner, and a
 * basket's slants. The other assets stand at the scenario's spots, which moves a basket's lines.
 */
export function levelLines(
  levels: readonly ContractLevel[],
  dimensions: readonly Dimension[],
  { across, up, scenario }: ChartAxes,
): LevelLine[] {
  const shareOf = (place: number, spot: number): number => {
    const [lower, upper] = extentOf(dimensions[place]);
    return (spot - lower) / (upper - lower);
  };

  function lineOf({ asset, level, underlying }: ContractLevel): [Place, Place] {
    const other = asset === across ? up : across;
    const place = (spot: number, along: number): Place =>
      asset === across ? [shareOf(asset, spot), along] : [along, shareOf(asset, spot)];
    const scale = other === undefined ? 0 : (underlying?.scales[other] ?? 0);
    if (underlying?.kind === "sum") {
      const [start, end] = [0, 1].map((side) => {
        const spots = other === undefined ? scenario : scenario.with(other, extentOf(dimensions[other])[side]);
        const rest = underlying.scales.reduce((sum, each, at) => (at === asset ? sum : sum + each * spots[at]), 0);
        return place((underlying.value - rest) / underlying.scales[asset], side);
      });
      return [start, end];
    }
    if (!underlying || other === undefined || scale === 0) return [place(level, 0), place(level, 1)];
    const corner = shareOf(other, underlying.value / scale);
    return [place(level, corner), place(level, underlying.kind === "min" ? Math.max(corner, 1) : Math.min(corner, 0))];
  }

  // A basket's line is the same for both assets.
  const isDrawn = ({ asset, underlying }: ContractLevel): boolean =>
    asset === across || (asset === up && !(underlying?.kind === "sum" && underlying.scales[across] !== 0));
  return levels.filter(isDrawn).flatMap((level) => {
    const ends = clipped(...lineOf(level));
    return ends ? [{ start: ends[0], end: ends[1], label: level.label }] : [];
  });
}

/** The part of a segment that is on the chart (Liang and Barsky 1984). */
function clipped(start: Place, end: Place): Place[] | undefined {
  let [from, to] = [0, 1];
  for (const axis of [0, 1]) {
    const run = end[axis] - start[axis];
    if (run === 0 && (start[axis] < 0 || start[axis] > 1)) return undefined;
    if (run === 0) continue;
    const crossings = [0, 1].map((edge) => (edge - start[axis]) / run);
    [from, to] = [Math.max(from, Math.min(...crossings)), Math.min(to, Math.max(...crossings))];
  }
  const placeAt = (share: number): Place => [
    start[0] + share * (end[0] - start[0]),
    start[1] + share * (end[1] - start[1]),
  ];
  return from < to ? [placeAt(from), placeAt(to)] : undefined;
}

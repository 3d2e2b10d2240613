import { isWalled } from "../asset/axis";
import { HALF_STENCIL } from "../asset/interpolator";
import type { Task } from "../task/task";
import { MEMORY } from "../tuning";
import { type Layout, mostTerms } from "./layout";

export function fitsInMemory({ assets, walls, factors }: Task, layout: Layout): boolean {
  const { grids, today, ranks } = layout;
  const sizes = [...grids.flat().map(({ nodes }) => nodes.length), ...today.map(({ size }) => size)];
  if (sizes.reduce((sum, size) => sum + size) > MEMORY.mostNodes) return false;
  const nodes = sizes.reduce((most, size) => Math.max(most, size));
  const sides = walls.filter(isWalled).length > 1 ? 2 : 1;
  const terms = Math.max(sides * mostTerms(layout), 2 * factors.halves.filter(Boolean).length + 1);
  // Every term's inner cores are held at once, and one more as it is projected. With two assets there are none.
  const { step, event } = ranks[0];
  const slices = assets.length > 2 ? (assets.length - 1) * event ** 2 : event * step;
  return terms * nodes * slices <= MEMORY.mostEntries;
}

/** Whether the values and the matrices of every stage can be kept at once. */
export function fitsOnTape({ factors, walls }: Task, layout: Layout): boolean {
  const stages = 1 + 2 * factors.halves.filter(Boolean).length;
  const slices = layout.ranks.reduce((sum, { event }) => sum + event ** 2, 0);
  const kinds = walls.some(isWalled) ? 3 : 1;
  const entries = layout.grids.flatMap((axes, date) => {
    // A row reaches as far as the scores do, to either side.
    const { time, resolved } = layout.dates[date];
    const band =
      (2 * layout.reach * Math.sqrt((time - (layout.dates[date - 1]?.time ?? 0)) / resolved)) / layout.spacing;
    return axes.map(({ nodes }) => nodes.length * (slices + kinds * mostTerms(layout) * (band + 2 * HALF_STENCIL)));
  });
  return stages * entries.reduce((sum, own) => sum + own, 0) <= MEMORY.mostOnTape;
}

import { isWalled } from "../asset/axis";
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

import type { Task } from "../task/task";
import { WORK } from "../tuning";
import type { Layout } from "./layout";

/** About how many multiplications a run takes. Unlike its time, that is the same on every machine. */
export function workOf({ assets, hasCrosses }: Task, { dates, grids, orders, ranks, fineness }: Layout): number {
  const [inner, outer] = [Math.max(assets.length - 2, 0), Math.min(assets.length - 1, 2)];
  // All that follows is for one node of each axis.
  const entriesAt = (rank: number): number => (inner * rank + outer) * rank;
  const ofTerm = ranks.reduce(
    (sum, { event }) => sum + entriesAt(event) * (event + WORK.band),
    assets.length * WORK.kernelRow,
  );
  const ofCrosses = ranks.reduce((sum, { cross }) => sum + entriesAt(cross) * WORK.sample, 0);
  const ofWalks = assets.length * WORK.walk * fineness ** 3;
  return dates.reduce((sum, { event, exercise, test }, date) => {
    const nodes = grids[date].reduce((count, axis) => count + axis.nodes.length, 0) / assets.length;
    const terms = orders[date].halves.reduce((count, order) => count + 2 * order, orders[date].main);
    const isCrossed = hasCrosses && (event !== undefined || test !== undefined || exercise === true);
    return sum + nodes * (terms * ofTerm + ofWalks + (isCrossed ? ofCrosses : 0));
  }, 0);
}

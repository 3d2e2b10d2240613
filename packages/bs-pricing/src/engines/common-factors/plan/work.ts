import type { Task } from "../task/task";
import { WORK } from "../tuning";
import type { Layout } from "./layout";

/** About how many multiplications a run takes. Unlike its time, that is the same on every machine. */
export function workOf({ assets }: Task, { dates, grids, orders, ranks, fineness }: Layout): number {
  const [cores, edges] = [Math.max(assets.length - 2, 0), Math.min(assets.length - 1, 2)];
  const perNode = ranks.reduce(
    (sum, { event }) => sum + (cores * event + edges) * event * (event + WORK.band),
    assets.length * WORK.kernelRow,
  );
  return dates.reduce((sum, _, date) => {
    const nodes = grids[date].reduce((count, axis) => count + axis.nodes.length, 0) / assets.length;
    const terms = orders[date].halves.reduce((count, order) => count + 2 * order, orders[date].main);
    return sum + nodes * (terms * perNode + assets.length * WORK.walk * fineness ** 3);
  }, 0);
}

import type { BandedStack } from "@fullgrid/tt-core";
import { memoized, memoizeLast } from "../../../numerics/memoize";
import { isWalled, sharesAbove, type Walls } from "../asset/axis";
import { imagesOf, survivalOver, tiltOf } from "../asset/bridge";
import { offsetsOver, shifted } from "../asset/dividends";
import { kernelOf, scaledRows } from "../asset/kernel";
import { moverOver } from "../asset/moves";
import { scoresOf } from "../asset/scores";
import { type Span, volOver } from "../asset/span";
import { type Layout, todaysFineness } from "../plan/layout";
import { type Task, wallsAt } from "../task/task";
import { SCORES } from "../tuning";
import type { Grid } from "./grid";
import type { Stage } from "./stages";

/** One step, from a date of a layout back to the one before. */
export interface Step extends Pick<Span, "spacedBy" | "nudge"> {
  readonly task: Task;
  readonly layout: Layout;
  readonly date: number;
  readonly start: Grid;
  readonly end: Grid;
  readonly checkTime: () => void;
}

/** One axis's matrices in a stage: for a free value, or with a `side` for one that vanishes on the walls. */
export type Kernels = (side: number | undefined) => BandedStack | undefined;

/** Each is made once. */
export function kernelsOn(
  { task, layout, date, start, end, spacedBy, nudge, checkTime }: Step,
  stage: Stage,
  axis: number,
  rows: Grid,
): Kernels {
  const move = stage.assets[axis];
  const timeAt = (share: number): number => start.time + share * (end.time - start.time);
  const span: Span = {
    model: task.model,
    asset: task.assets[axis],
    from: timeAt(move.from),
    to: timeAt(move.to),
    spacedBy,
    nudge,
  };
  if (span.to <= span.from && rows === end) return () => undefined;

  checkTime();
  const { bridge, deficit = 0, resolved, drop } = layout.dates[date];
  const [from, to] = [rows.axes[axis], end.axes[axis]];
  const hasWalls = bridge !== undefined && isWalled(task.walls[axis]);
  const finer = date === 0 ? todaysFineness(task) : { walk: 1, scores: 1 };
  const ofNodes = (SCORES.ofNodes * layout.spacing * Math.sqrt(resolved)) / Math.sqrt(span.to - span.from);
  const spacing =
    Math.min(ofNodes, SCORES.widest, hasWalls ? SCORES.watched * layout.spacing : Infinity) / finer.scores;
  const scores = scoresOf(stage.weights, move.means, move.noise, spacing, layout.reach + SCORES.beyondAxis);
  const fineness = layout.fineness * finer.walk;
  const endsFrom = memoized(moverOver(span, scores, [from.nodes[0], from.nodes[from.nodes.length - 1]], fineness));

  const terms = stage.weights.length;
  const free = memoizeLast(() =>
    kernelOf({ starts: from.nodes, ends: Array.from(from.nodes, endsFrom) }, scores, terms, to),
  );
  const killed = memoized((side: number) => {
    const endWalls = wallsAt(task, axis, end.time, bridge ?? 0);
    if (drop) {
      // The spots that a dividend takes to the lower wall are knocked. The steps on either side see to the rest.
      const { before, after } = offsetsOver(span);
      if (before === after || !Number.isFinite(endWalls.lower)) return free();
      return scaledRows(free(), terms, sharesAbove(from)(shifted(endWalls.lower, before - after)));
    }
    const startWalls: Walls =
      rows === end ? endWalls : wallsAt(task, axis, start.time, layout.dates[date - 1]?.bridge ?? bridge ?? 0);
    const { starts, signs } = imagesOf(from, startWalls);
    const ends = Array.from(starts, (x, row) => (signs[row] === 0 ? new Float64Array() : endsFrom(x)));
    const vol = volOver({ ...span, from: end.time, to: end.time });
    const deficitOn = (wall: number): number => (Number.isFinite(wall) ? deficit * vol(wall) ** 2 : 0);
    return kernelOf({ starts, ends }, scores, terms, to, {
      signs,
      deficits: { lower: deficitOn(endWalls.lower), upper: deficitOn(endWalls.upper) },
      survival: survivalOver(span, startWalls, endWalls, side * tiltOf(move.loading)),
    });
  });
  return (side) => {
    checkTime();
    return side !== undefined && hasWalls ? killed(side) : free();
  };
}

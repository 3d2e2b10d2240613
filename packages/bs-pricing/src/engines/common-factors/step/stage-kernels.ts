import type { BandedStack } from "@fullgrid/tt-core";
import { isWalled, type Walls } from "../asset/axis";
import { imagesOf, survivalOver, tiltOf } from "../asset/bridge";
import { kernelOf, moveFrom } from "../asset/kernel";
import { quantilesOver } from "../asset/quantiles";
import { scoresOf } from "../asset/scores";
import { driftOf, type Span, volOver } from "../asset/span";
import { type Layout, todaysFineness } from "../plan/layout";
import { type Task, wallsAt } from "../task/task";
import { SCORES } from "../tuning";
import type { Grid } from "./grid";
import type { Stage } from "./stages";

/** One step, from a date of a layout back to the one before. */
export interface Step {
  readonly task: Task;
  readonly layout: Layout;
  readonly date: number;
  readonly start: Grid;
  readonly end: Grid;
  readonly checkTime: () => void;
}

/** One axis's matrices in a stage: for a free value, or with a `side` for one that vanishes on the walls. Each is made once. */
export function kernelsOn(
  { task, layout, date, start, end }: Step,
  stage: Stage,
  axis: number,
  rows: Grid,
): (side?: number) => BandedStack | undefined {
  const move = stage.assets[axis];
  const timeAt = (share: number): number => start.time + share * (end.time - start.time);
  const span: Span = { model: task.model, asset: task.assets[axis], from: timeAt(move.from), to: timeAt(move.to) };
  if (span.to <= span.from && rows === end) return () => undefined;

  const { bridge, deficit = 0, resolved } = layout.dates[date];
  const [from, to] = [rows.axes[axis], end.axes[axis]];
  const hasWalls = bridge !== undefined && isWalled(task.walls[axis]);
  const finer = date === 0 ? todaysFineness(task) : { walk: 1, scores: 1 };
  const ofNodes = (SCORES.ofNodes * layout.spacing * Math.sqrt(resolved)) / Math.sqrt(span.to - span.from);
  const spacing =
    Math.min(ofNodes, SCORES.widest, hasWalls ? SCORES.watched * layout.spacing : Infinity) / finer.scores;
  const scores = scoresOf(stage.weights, move.means, move.noise, spacing, layout.reach + SCORES.beyondAxis);
  const fineness = layout.fineness * finer.walk;
  const quantiles = quantilesOver(span, from.nodes[0], from.nodes[from.nodes.length - 1], fineness);
  const drift = driftOf(span);
  const endsFrom = memoized((x) => moveFrom(x, quantiles, scores, drift));

  const terms = stage.weights.length;
  let free: BandedStack | undefined;
  const killed = memoized((side) => {
    const endWalls = wallsAt(task, axis, end.time, bridge ?? 0);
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
  return (side) =>
    side !== undefined && hasWalls
      ? killed(side)
      : (free ??= kernelOf({ starts: from.nodes, ends: Array.from(from.nodes, endsFrom) }, scores, terms, to));
}

function memoized<Value>(compute: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

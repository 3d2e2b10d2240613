import { ascending } from "../numerics/vectors";
import { flatCurve } from "../problem/curve";
import type { Goal } from "../problem/goal";
import { datesOf, type Option, type Problem } from "../problem/problem";
import type { Frame } from "./frame";
import { meshOf, type Mesh } from "./mesh";
import { scheduleOf, type Schedule } from "./schedule";

/** Nodes times steps times axes, for the finest grid. */
const WORK_LIMIT = 5e8;
/** The steps of ex-dates and vol pillars may take this many times the limit, so that they seldom cost a level. */
const MARKET_WORK = 3;
const MAX_NODES = 1.2e7;
export const REFINEMENTS = [2, 3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256, 362, 512, 724, 1024];
/** By the number of axes: on coarser grids than these, agreement is too often luck. */
const FIRST_REFINEMENT = [16, 4, 3, 2, 2];
export const MAX_AXES = FIRST_REFINEMENT.length;

/** A problem, and the coordinates in which it is solved. */
export interface Setting {
  readonly problem: Problem<Option>;
  readonly frame: Frame;
}

export interface Level {
  readonly refinement: number;
  readonly mesh: Mesh;
  readonly schedule: Schedule;
}

/** The grids that fit the work limit. The steps that pillars add do not count, so a curve gets a flat rate's grids. */
export function levelsOf({ problem, frame }: Setting, goal: Goal): Level[] {
  const axes = frame.axes.length;
  const levels: Level[] = [];
  // With many axes the refinement ends so early that it needs every level it can get.
  const refinements = axes > 3 ? ascending([5, ...REFINEMENTS]) : REFINEMENTS;
  for (const refinement of refinements.filter((each) => each >= FIRST_REFINEMENT[axes - 1])) {
    const mesh = meshOf(frame, refinement);
    const onOwnDates = scheduleOf(problem, flatCurve(0), refinement, 1, datesOf(problem.claim));
    const onAllDates = scheduleOf(problem, flatCurve(0), refinement);
    if (!fits(mesh, onOwnDates, goal) || !fits(mesh, onAllDates, { ...goal, effort: MARKET_WORK * goal.effort })) break;
    levels.push({ refinement, mesh, schedule: scheduleOf(problem, problem.model.rate, refinement) });
  }
  return levels;
}

export function fits(mesh: Mesh, schedule: Schedule, goal: Goal): boolean {
  const axes = mesh.axes.length;
  const work = mesh.size * schedule.flat().length * (mesh.correlation ? 2 * axes : axes === 1 ? 4 : axes);
  return work <= WORK_LIMIT * goal.effort && mesh.size <= MAX_NODES;
}

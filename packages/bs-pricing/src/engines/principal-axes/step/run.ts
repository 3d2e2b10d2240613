import { applyKronecker } from "@fullgrid/qtt-operators";
import { scale, type TensorTrain } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { WeightedPivots } from "@fullgrid/tt-cross";
import { scheduleOf } from "../../../contract/schedule";
import type { Problem } from "../../engine";
import { absorbed } from "./absorb";
import { residualCorrectionOf, type Residual } from "../residual/correction";
import { eventCrossOf } from "./cross";
import { fibresOf } from "./fibres";
import type { Geometry } from "../grid/geometry";
import type { Resolution } from "../grid/resolution";
import { dateGridAt, type DateGrid } from "../grid/date-grid";

/** Everything that one pass from maturity to today depends on. */
export interface RunPlan extends Resolution {
  readonly geometry: Geometry;
  readonly level: number;
  readonly rank: number;
  /** No date's rank may pass this. */
  readonly rankCap: number;
  /** The share of the weighted norm that a bond may leave out. */
  readonly truncation: number;
  /** For the residual correction. None where a single axis makes the cross exact. */
  readonly paths: number;
  readonly seed: number;
  /** The pivots of every sweep of an earlier run of this plan, to be used again. */
  readonly frozen?: Run["pivots"];
}

export interface Run {
  readonly plan: RunPlan;
  /** The first date after today, and every state's value just before it. */
  readonly grid: DateGrid;
  readonly values: readonly TensorTrain[];
  readonly residual: Residual;
  /** For each cross in turn, the pivots of each of its sweeps. */
  readonly pivots: readonly (readonly WeightedPivots[])[];
  readonly dates: number;
  readonly maxRank: number;

  readonly calls: number;
  /** The same run without its first chance of American exercise, which comes all but today. */
  readonly withoutFirstDate?: Run;
}

/** One pass from maturity to today. `onDate` hears the share done, and may throw to end the run. */
export function runBackward({ contract, market }: Problem, plan: RunPlan, onDate: (fraction: number) => void): Run {
  const { geometry } = plan;
  const schedule = scheduleOf(contract, plan.exerciseTimes).reverse();
  const correction =
    plan.paths > 0 ? residualCorrectionOf(geometry, contract, market.spots, plan.paths, plan.seed) : undefined;
  const cross = eventCrossOf(plan);
  const columns = market.spots.map(createScratch);
  let later: Pick<Run, "grid" | "values"> | undefined;
  let withoutFirstDate: Run | undefined;
  const runFrom = (first: Pick<Run, "grid" | "values">, exerciseTimes: readonly number[]): Run => ({
    plan: { ...plan, exerciseTimes },
    ...first,
    ...cross.tally,
    residual: correction?.finish() ?? { means: first.values.map(() => 0), noise: 0 },
    dates: schedule.length,
  });
  for (const [date, event] of schedule.entries()) {
    if (later && event.time === plan.exerciseTimes[0]) withoutFirstDate = runFrom(later, plan.exerciseTimes.slice(1));
    const grid = dateGridAt(geometry, plan.axes, event.time);
    const continuation = later
      ? propagate(
          geometry,
          later,
          grid.axisGrids.map((axisGrid) => axisGrid.nodes),
          grid.time,
        )
      : [];
    const transition = event.on(grid.cell);
    // Greeks divide by the cone's width, so its narrow end needs more digits.
    const tolerance = plan.truncation * Math.max(event.time / contract.maturity, 0.05);
    const fitted = Array.from({ length: contract.states }, (_, state) =>
      cross.fit(
        fibresOf(grid, transition, state, contract.states, columns),
        grid,
        state,
        { inputs: continuation, tolerance, maxRank: rankAt(plan, date, schedule.length) },
        () => onDate(date / schedule.length),
      ),
    );
    correction?.record({
      grid,
      transition,
      continuation,
      fitted,
      discount: Math.exp(-geometry.rate * (event.time - (schedule[date + 1]?.time ?? 0))),
    });
    later = { grid, values: fitted };
  }
  if (!later) throw new Error("The principal-axes engine got a contract with no event after today.");
  return { ...runFrom(later, plan.exerciseTimes), withoutFirstDate };
}

/** The payoff's kinks are sharp at maturity and fade within a few dates. So does the need for rank. */
function rankAt({ rank, rankCap }: RunPlan, datesBeforeMaturity: number, dates: number): number {
  const extra = Math.min((dates - 1) / 4, 1.5) / (1 + datesBeforeMaturity) ** 0.8;
  return Math.min(Math.round(rank * (1 + extra)), rankCap);
}

/** The discounted means of later values, at the given nodes of an earlier time: one small matrix an axis, exact in time. */
export function propagate(
  { frame, rate, corridor }: Geometry,
  later: Pick<Run, "grid" | "values">,
  nodes: readonly ArrayLike<number>[],
  time: number,
): TensorTrain[] {
  const span = later.grid.time - time;
  const factors = later.grid.axisGrids.map((axisGrid, axis) =>
    axisGrid.toward(nodes[axis], frame.variances[axis] * span),
  );
  const means = later.values.map((values) => applyKronecker(factors, values));
  if (corridor) {
    const step = { corridor, axisGrid: later.grid.axisGrids[0], targets: nodes[0], from: time, to: later.grid.time };
    means[0] = absorbed(step, later.values, means);
  }
  return means.map((mean) => scale(mean, Math.exp(-rate * span)));
}

import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Contract } from "../../../contract/contract";
import type { Transition } from "../../../contract/event";
import { scheduleOf } from "../../../contract/schedule";
import { dateGridAt } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import { ridgesOf } from "../grid/near-ridge";
import { type Remainder, remainderOf } from "../grid/remainder";
import type { Resolution } from "../grid/resolution";
import { type Residual, residualCorrectionOf } from "../residual/correction";
import { EARLIEST_TRUNCATION, RANK_AT_MATURITY } from "../tuning";
import { eventCrossOf, type Pivots } from "./cross";
import { fibresOf } from "./fibres";
import { type DateValues, propagate } from "./propagate";
import { slopesOf, withRidgePremium } from "./ridge";

/** Every choice of one pass from maturity to today, as plain data. */
export interface RunPlan extends Resolution {
  readonly level: number;
  readonly rank: number;
  /** No date's rank may pass this. */
  readonly rankCap: number;
  /** The share of the weighted norm that a bond may leave out. */
  readonly truncation: number;
  /** For the residual correction. None where a single axis makes the cross exact. */
  readonly paths: number;
  readonly seed: number;
  /** The pivots of an earlier run of this plan, to be used again. */
  readonly frozen?: Pivots;
  /** That run's treatment of the step to each date, from maturity backward. */
  readonly remainders?: readonly (Remainder | undefined)[];
}

/** A pass, with its values just before the first date after today. */
export interface Run extends DateValues {
  readonly geometry: Geometry;
  readonly plan: RunPlan;
  readonly residual: Residual;
  readonly pivots: Pivots;
  readonly remainders: readonly (Remainder | undefined)[];
  readonly dates: number;
  readonly maxRank: number;
  readonly calls: number;
  /** The same run without its first chance of American exercise, which comes all but today. */
  readonly withoutFirstDate?: Run;
}

/** Either may throw to end a run. */
interface Watchers {
  /** Called between all small pieces of work. */
  readonly check?: () => void;
  /** Hears the share done. */
  readonly onDate?: (fraction: number) => void;
}

/** One pass from maturity to today. */
export function runBackward(
  contract: Contract,
  geometry: Geometry,
  plan: RunPlan,
  { check, onDate }: Watchers = {},
): Run {
  const { model, corridor } = geometry;
  // Beside a barrier a step is exact only while the drift and the vol are constant.
  const stops = [...(corridor?.knots ?? [])];
  const [ridges, holder] = [ridgesOf({ contract }), contract.exercise?.state ?? 0];
  // The first step's premium gets a date of its own, so that a run which is read without its first date keeps it.
  if (ridges) stops.push(2 * plan.exerciseTimes[0]);
  const schedule = scheduleOf(contract, plan.exerciseTimes, stops).reverse();
  const correction = plan.paths > 0 ? residualCorrectionOf(geometry, contract, plan, schedule.length) : undefined;
  const cross = eventCrossOf(geometry, plan.seed, plan.frozen);
  const scratch = createScratch();
  let later: DateValues | undefined;
  let withoutFirstDate: Run | undefined;
  const remainders: (Remainder | undefined)[] = [];
  const remainderFrom = (from: number, date: number): Remainder | undefined =>
    plan.remainders ? plan.remainders[date] : remainderOf(contract, geometry, plan, from, schedule[date].time);
  const runFrom = (first: DateValues, exerciseTimes: readonly number[]): Run => {
    const remainder = remainderFrom(0, remainders.length);
    return {
      geometry,
      plan: { ...plan, exerciseTimes },
      ...first,
      remainder,
      remainders: [...remainders, remainder],
      ...cross.tally,
      residual: correction?.finish() ?? { means: first.values.map(() => 0), noise: 0 },
      dates: schedule.length,
    };
  };
  for (const [date, event] of schedule.entries()) {
    if (later && event.time === plan.exerciseTimes[0]) withoutFirstDate = runFrom(later, plan.exerciseTimes.slice(1));
    const grid = dateGridAt(geometry, plan.axes, event.time);
    const nodes = grid.axisGrids.map((axis) => axis.nodes);
    if (later) remainders.push(remainderFrom(event.time, date - 1));
    const continuation = later
      ? propagate(geometry, { ...later, remainder: remainders[date - 1] }, nodes, grid.time)
      : [];
    const since = schedule[date + 1]?.time ?? 0;
    const onRidges = ridges && event.time > plan.exerciseTimes[0] ? later : undefined;
    if (onRidges) continuation.push(...slopesOf(geometry, onRidges, holder, grid));
    const apply =
      ridges && onRidges
        ? withRidgePremium(event, ridges, holder, { geometry, grid, since, until: onRidges.grid.time })
        : event.on(grid.cell, model);
    const transition: Transition = (...batch) => {
      check?.();
      apply(...batch);
    };
    const tolerance = plan.truncation * Math.max(event.time / contract.maturity, EARLIEST_TRUNCATION);
    const fitted = Array.from({ length: contract.states }, (_, state) =>
      cross.fit(
        fibresOf(grid, transition, state, contract.states, scratch),
        grid,
        state,
        { inputs: continuation, tolerance, maxRank: rankAt(plan, date, schedule.length) },
        () => onDate?.(date / schedule.length),
      ),
    );
    const discount = model.discount(since, event.time);
    correction?.record({ grid, transition, continuation, fitted, discount });
    later = { grid, values: fitted };
  }
  if (!later) throw new Error("The engine got a contract with no event after today.");
  return { ...runFrom(later, plan.exerciseTimes), withoutFirstDate };
}

function rankAt({ rank, rankCap }: RunPlan, datesBeforeMaturity: number, dates: number): number {
  const { most, perDate, decay } = RANK_AT_MATURITY;
  const extra = Math.min((dates - 1) * perDate, most) / (1 + datesBeforeMaturity) ** decay;
  return Math.min(Math.round(rank * (1 + extra)), rankCap);
}

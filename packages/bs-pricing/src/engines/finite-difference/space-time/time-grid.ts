import { variableTridiagonal } from "@fullgrid/qtt-operators";
import type { TrainOperator } from "@fullgrid/tt-core";
import type { Axis } from "../../../field/field";
import type { Problem } from "../../engine";
import type { RunPlan } from "../grid/run-plan";
import { DAMPED_STEPS, FIRST_STEPS, MOST_FIXED_STEPS } from "./tuning";

/**
 * Time to maturity as binary cores: level n lies n + 1 steps before maturity. If the steps do not fill the cores, the
 * levels past today repeat today's.
 */
export interface TimeGrid {
  readonly steps: number;
  readonly bits: number;
  /** One step, in years. */
  readonly span: number;
  /** How many steps, from maturity on, are backward Euler. The others are Crank-Nicolson. */
  readonly damped: number;
}

/** A fixed grid has as many steps as an axis has nodes, as in the paper. `solver.timeSteps` overrides every choice. */
export function timeGridOf({ contract, settings, region }: Problem, plan: RunPlan): TimeGrid {
  const nodes = 2 ** Math.max(...plan.bits);
  const refined = FIRST_STEPS[region ? "surface" : "price"] * 2 ** plan.level;
  const steps = settings.timeSteps ?? (plan.fixed ? Math.min(nodes, MOST_FIXED_STEPS) : refined);
  return {
    steps,
    bits: Math.max(1, Math.ceil(Math.log2(steps))),
    span: contract.maturity / steps,
    damped: settings.scheme === "backward-euler" ? steps : DAMPED_STEPS,
  };
}

/** Maturity, and then every level back to today, in years from today. */
export function timeAxisOf({ steps, span }: TimeGrid): Axis {
  return { start: steps * span, step: -span, size: steps + 1 };
}

/** Every level that the cores hold, in years from today. */
export function levelAxisOf({ steps, span, bits }: TimeGrid): Axis {
  return { start: (steps - 1) * span, step: -span, size: 2 ** bits };
}

/** Each level less the one before it. */
export function difference(timeGrid: TimeGrid): TrainOperator {
  return bidiagonal(timeGrid, () => [-1, 1]);
}

/** The θ-scheme's mean of each level and the one before it, times the step. */
export function mean(timeGrid: TimeGrid): TrainOperator {
  const { steps, span, damped } = timeGrid;
  return bidiagonal(timeGrid, (level) => (level >= steps ? [0, 0] : level < damped ? [0, span] : [span / 2, span / 2]));
}

function bidiagonal({ bits }: TimeGrid, rowOf: (level: number) => [number, number]): TrainOperator {
  const rows = Array.from({ length: 2 ** bits }, (_, level) => rowOf(level));
  return variableTridiagonal({
    below: Float64Array.from(rows, ([below]) => below),
    diagonal: Float64Array.from(rows, ([, diagonal]) => diagonal),
    above: new Float64Array(rows.length),
  });
}

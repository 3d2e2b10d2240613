import type { ContractInModel, Feature } from "../field/features";
import type { Field } from "../field/field";
import type { Region } from "../field/region";
import type { Model } from "../model/model";

/** Validated solver settings. What is absent, the engine chooses. */
export interface Settings {
  readonly tolerance: number;
  /** Seconds after which the engine returns its best result. */
  readonly budget: number;
  readonly seed: number;
  readonly bits?: number;
  readonly timeSteps?: number;
  readonly maxRank?: number;
  /** The faces of the box, for the paper's solvers. */
  readonly boundary?: "accurate" | "paper" | "neumann";
  /** The scheme in time, for the paper's solvers. */
  readonly scheme?: "second-order" | "backward-euler";
  /** A fixed box of spots for the paper's solvers, one `[lowest, highest]` per asset. */
  readonly domain?: readonly (readonly [number, number])[];
}

export interface Progress {
  /** A few words on the work in hand. */
  readonly stage: string;
  /** The share of that stage that is done, from 0 to 1. */
  readonly fraction: number;
}

/** All that an engine sees. */
export interface Problem extends ContractInModel {
  readonly settings: Settings;
  /** Where the tolerance must hold. Absent if it need hold only at the spots. */
  readonly region?: Region;
  /** Set if the Greeks will not be read, so that no work is done for them alone. */
  readonly priceOnly?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

/** The same problem, with some settings changed. */
export function withSettings(problem: Problem, changes: Partial<Settings>): Problem {
  return { ...problem, settings: { ...problem.settings, ...changes } };
}

/** Absolute errors of the worst delta and the worst gamma. */
export interface GreekErrors {
  readonly delta: number;
  readonly gamma: number;
}

export interface Solution<Plan = unknown> {
  /**
   * Today's continuation value, one field per state. It comes before today's exercise right, today's event and the
   * barriers: queries apply those exactly. Empty if nothing is random, so that queries follow the forwards instead.
   */
  readonly fields: readonly Field[];
  /** Absolute, at the spots. `null` only where `bits` fixes the grid. */
  readonly errorEstimate: number | null;
  /** At the spots. Absent where `bits` fixes the grid, or the solve stopped before it could tell. */
  readonly greekErrors?: GreekErrors;
  /** The largest error over the region, as a share of what the tolerance is relative to. `null` without an estimate. */
  readonly regionError: number | null;
  readonly converged: boolean;
  /** The largest rank that the final run worked with. */
  readonly maxRank: number;
  readonly warnings: readonly string[];
  /** Counts and timings that describe the final run, such as `timeSteps`. */
  readonly details: Readonly<Record<string, number>>;
  /**
   * The grids, dates, ranks and pivots of the final runs. It is plain data with typed arrays, so that `structuredClone`
   * or `v8.serialize` can take it to another thread or machine.
   */
  readonly plan: Plan;
  /** Set if the plan gives slightly other fields than these even in the same model, so that only its changes count. */
  readonly rerunDiffers?: boolean;
}

/** Asks how one number moves: the states' continuation values at the spots, each times its weight. */
export interface AdjointRequest {
  readonly weights: readonly number[];
  /** Each differs from the problem's so slightly that only the first order counts, and not in its correlations. They may be dear to make. */
  readonly models: () => readonly Model[];
  /** Whether the correlations are wanted too. */
  readonly correlations: boolean;
  /** Hears the share that is done. */
  readonly onStep: (fraction: number) => void;
}

export interface AdjointResult {
  /** Its change in each of the models. */
  readonly changes: readonly number[];
  /** Its derivative in each correlation, if the engine can tell. */
  readonly byCorrelation?: readonly (readonly number[])[];
}

export interface Engine<Plan = unknown> {
  /** Every feature of a model or a contract that it prices. Any other is refused by name. */
  readonly features: readonly Feature[];
  /** The optional settings that it follows. Any other is refused by name. */
  readonly settings: readonly (keyof Settings)[];
  /** Whether `auto` may choose it. */
  readonly automatic: boolean;
  /** The earliest file format whose readers know of it. */
  readonly fileVersion: number;
  /** A size or a combination of supported features that is beyond it, in words that follow "cannot handle". */
  limit(problem: Problem): string | undefined;
  /** Whether another engine is usually faster at this, so that `auto` should take that one if it can. */
  isSlowAt?(problem: Problem): boolean;
  solve(problem: Problem): Solution<Plan>;
  /** Follows a plan in a slightly other model. Nothing is chosen anew, so differences between such runs are smooth. */
  rerun(problem: Problem, plan: Plan): readonly Field[];
  /** A plan that is finer in every way, and its fields, with no estimate. Nothing, if it is beyond the budget or the memory. */
  finer?(problem: Problem, plan: Plan): Pick<Solution<Plan>, "fields" | "plan"> | undefined;
  /** Follows a plan's adjoint, for the cost of a few reruns however many the models. Nothing, where it has none. */
  differentiate?(problem: Problem, plan: Plan, wanted: AdjointRequest): AdjointResult | undefined;
}

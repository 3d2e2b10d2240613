import type { EngineName } from "../engines/registry";
import type { Field } from "../field/field";
import type { Region } from "../field/region";
import type { ValidSpec } from "../spec/spec";

/** A contract's value and Greeks in one scenario. */
export interface PointValue {
  readonly price: number;
  /** ∂V/∂Sᵢ. */
  readonly delta: readonly number[];
  /** ∂²V/∂Sᵢ∂Sⱼ. */
  readonly gamma: readonly (readonly number[])[];
  /** ∂V/∂t, a year. */
  readonly theta: number;
  /** Whether the holder should exercise now. `null` if there is no right to on this date. */
  readonly exercise: boolean | null;
}

/** The value at today's spots, and how far it can be trusted. */
export interface PriceResult extends PointValue {
  /** Absolute. `null` only where `solver.bits` fixes the grid. */
  readonly errorEstimate: number | null;
  /**
   * Absolute, of the worst delta. It is held to 10 times the tolerance, as a share of the largest delta, and a miss gives
   * a warning. `null` where `solver.bits` fixes the grid, and in a surface that was saved without it.
   */
  readonly deltaError: number | null;
  /** The same of the worst gamma, which is held to 50 times the tolerance. */
  readonly gammaError: number | null;
  /** Whether the price's tolerance was reached. If not, a warning says what to change. */
  readonly converged: boolean;
  readonly method: EngineName;
  /** The largest rank of the final run; 0 if the value needed no grid. */
  readonly maxRank: number;
  /** Wall time of the whole call, pilot runs and error estimate included. */
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** The engine's counts and timings for its final run. Their names vary with the engine. */
  readonly details: Readonly<Record<string, number>>;
}

/** The continuation value at one date, one field per state of the contract; none if nothing is random. */
export interface SurfaceDate {
  readonly time: number;
  readonly fields: readonly Field[];
}

/** A contract's value over a region of spots. It is plain data, read by `queryPoint` and `queryBatch`. */
export interface Surface {
  readonly spec: ValidSpec;
  /** The spots at which it answers. */
  readonly region: Region;
  /** What `priceOption` would report. `converged` covers the whole region and every kept date. */
  readonly result: PriceResult;
  /** The largest measured error over the region and the kept dates, relative as the tolerance is. `null` with `bits`. */
  readonly regionError: number | null;
  /** Today first. The form of a date is not part of the API. */
  readonly dates: readonly SurfaceDate[];
}

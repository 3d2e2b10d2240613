import { checkBits } from "./checks";

/** 2^bits evenly spaced nodes: node j is at `start + j * step`. */
export interface DyadicGrid {
  readonly bits: number;
  readonly start: number;
  readonly step: number;
}

/**
 * Which ends of an interval are nodes: both (`closed`), the lower (`half-open`, for periodic problems), or neither
 * (`open`, for Dirichlet problems, whose boundary lies one step beyond the outer nodes).
 */
export type IntervalKind = "closed" | "half-open" | "open";

const EXTRA_STEPS: Record<IntervalKind, number> = { closed: -1, "half-open": 0, open: 1 };

/**
 * A grid of 2^bits nodes on the interval from `lower` to `upper`.
 *
 * @throws RangeError if the interval is empty or not finite, or its kind is unknown.
 * @example
 * dyadicGrid(2, 0, 1, "half-open"); // nodes 0, 0.25, 0.5 and 0.75
 */
export function dyadicGrid(bits: number, lower: number, upper: number, kind: IntervalKind = "closed"): DyadicGrid {
  checkBits(bits);
  if (!(lower < upper) || !Number.isFinite(upper - lower)) {
    throw new RangeError(`The interval is [${lower}, ${upper}]. Give finite ends, the lower first.`);
  }
  if (!Object.hasOwn(EXTRA_STEPS, kind)) {
    throw new RangeError(`The interval's kind is "${kind}". Use ${Object.keys(EXTRA_STEPS).join(", ")}.`);
  }
  const step = (upper - lower) / (2 ** bits + EXTRA_STEPS[kind]);
  return { bits, start: kind === "open" ? lower + step : lower, step };
}

/** Every node of a grid, as a dense array. */
export function gridPoints({ bits, start, step }: DyadicGrid): Float64Array {
  return Float64Array.from({ length: 2 ** bits }, (_, node) => start + node * step);
}

/** How far each bit moves along the grid when it is set, most significant first. */
export function strides({ bits, step }: DyadicGrid): number[] {
  checkBits(bits);
  return Array.from({ length: bits }, (_, k) => step * 2 ** (bits - 1 - k));
}

/** An index in binary, most significant digit first. */
export function digitsOf(index: number, bits: number): number[] {
  return Array.from({ length: bits }, (_, k) => Math.floor(index / 2 ** (bits - 1 - k)) % 2);
}

/** The number of cores that all these registers take. */
export function totalBits(bits: readonly number[]): number {
  return bits.reduce((sum, count) => sum + count, 0);
}

import type { Grid, Window } from "./grid";

/**
 * One backward Euler step, u ← u + diffusion × f, of the compact scheme. The second derivative f after the step solves
 * the tridiagonal system (mass − Δ diffusion) f = Δu + kink, where Δ is the change of slope at a node.
 */
export interface ImplicitStep {
  readonly grid: Grid;
  readonly window: Window;
  /** Half the variance of y over the step, at each node. Set it, then factorize. */
  readonly diffusion: Float64Array;
  readonly multipliers: Float64Array;
  readonly inversePivots: Float64Array;
  /** The upper band, over the pivots. */
  readonly uppers: Float64Array;
}

export function implicitStepOn(grid: Grid, window: Window): ImplicitStep {
  const vector = (): Float64Array => new Float64Array(grid.nodes.length);
  return { grid, window, diffusion: vector(), multipliers: vector(), inversePivots: vector(), uppers: vector() };
}

/** Thomas's algorithm. The matrix is diagonally dominant by columns, so it needs no pivoting. */
export function factorize({ grid, window, diffusion, multipliers, inversePivots, uppers }: ImplicitStep): void {
  const { inverseGaps, mass } = grid;
  for (let i = window.first + 1; i < window.last; i++) {
    const lower = mass.below[i] - diffusion[i - 1] * inverseGaps[i - 1];
    const diagonal = mass.own[i] + diffusion[i] * (inverseGaps[i - 1] + inverseGaps[i]);
    inversePivots[i] = 1 / (diagonal - lower * uppers[i - 1]);
    multipliers[i] = lower * inversePivots[i - 1];
    uppers[i] = (mass.above[i] - diffusion[i + 1] * inverseGaps[i]) * inversePivots[i];
  }
}

/** Steps `values` in place, and leaves what each gained in `gains`. `kink` is the payoff's change of slope. */
export function takeStep(step: ImplicitStep, values: Float64Array, kink: number, gains: Float64Array): void {
  const { diffusion, multipliers, inversePivots, uppers } = step;
  const { inverseGaps, centre } = step.grid;
  const { first, last } = step.window;
  let slope = (values[first + 1] - values[first]) * inverseGaps[first];
  let carried = 0;
  for (let i = first + 1; i < last; i++) {
    const next = (values[i + 1] - values[i]) * inverseGaps[i];
    carried = next - slope + (i === centre ? kink : 0) - multipliers[i] * carried;
    gains[i] = carried * inversePivots[i];
    slope = next;
  }
  carried = 0;
  for (let i = last - 1; i > first; i--) {
    carried = gains[i] - uppers[i] * carried;
    gains[i] = diffusion[i] * carried;
    values[i] += gains[i];
  }
}

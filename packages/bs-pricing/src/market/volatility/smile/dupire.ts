// Dupire's equation in the martingale y of `Frame`:  ∂u/∂t = ½ σ² (y − paid)⁺² (∂²u/∂y² + δ(y − 1)),  where u is the
// value of the option that is out of the money. It has no drift and no jump, and keeps both tails clear of roundoff.
import { addScaled } from "../../../numerics/vectors";
import type { Grid, Window } from "./grid";
import { factorize, type ImplicitStep, implicitStepOn, takeStep } from "./implicit-step";
import type { Step } from "./steps";

// eᶻ ≈ Σⱼ WEIGHTS[j] / (1 − POLE z)ʲ⁺¹ is of fourth order, damps stiff modes, and needs one factorization (Nørsett).
const POLE = 0.2204284102592123;
const WEIGHTS = [2.380819610272455, -8.998478159283506, 10.317877190828519, -2.700218641817467];

/** What is fixed from one expiry to the next. */
export interface Interval {
  readonly grid: Grid;
  readonly window: Window;
  readonly steps: readonly Step[];
  /** Those of the table. */
  readonly spots: readonly number[];
}

export interface Solution {
  readonly values: Float64Array;
  /** The derivative of the values along each direction. */
  readonly tangents: readonly Float64Array[];
}

/** Today's values are zero, but for the correction that keeps the kink from costing two orders of accuracy. */
export function initialValues({ nodes, centre }: Grid): Float64Array {
  const values = new Float64Array(nodes.length);
  values[centre] = (nodes[centre + 1] - nodes[centre - 1]) / 24;
  return values;
}

/** Carries values over an interval under one row of a table. Each direction is a change of that row's vols. */
export function advance(
  interval: Interval,
  start: Float64Array,
  row: Float64Array,
  directions: readonly Float64Array[] = [],
): Solution {
  const { grid, window } = interval;
  const vector = (): Float64Array => new Float64Array(start.length);
  const [values, tangents, gains] = [start.slice(), directions.map(vector), WEIGHTS.map(vector)];
  const [stage, vols, moves, unused] = [vector(), vector(), vector(), vector()];
  const cells = { below: new Int32Array(start.length), shares: vector() };
  const implicit = implicitStepOn(grid, window);
  for (const step of interval.steps) {
    locate(interval, step, cells);
    interpolate(window, cells, row, vols);
    setDiffusion(implicit, step, vols);
    factorize(implicit);
    stage.set(values);
    values.fill(0);
    for (let j = 0; j < WEIGHTS.length; j++) {
      takeStep(implicit, stage, 1, gains[j]);
      addScaled(values, WEIGHTS[j], stage);
    }
    for (let k = 0; k < tangents.length; k++) {
      interpolate(window, cells, directions[k], moves);
      stage.set(tangents[k]);
      tangents[k].fill(0);
      for (let j = 0; j < WEIGHTS.length; j++) {
        addSource(window, stage, moves, vols, gains[j]);
        takeStep(implicit, stage, 0, unused);
        addScaled(tangents[k], WEIGHTS[j], stage);
      }
    }
  }
  return { values, tangents };
}

/** For each node, the table's spot below it, and its share of the way to the next. */
interface Cells {
  readonly below: Int32Array;
  readonly shares: Float64Array;
}

function locate({ grid, window, spots }: Interval, { scale, paid }: Step, { below, shares }: Cells): void {
  for (let i = window.first, cell = 0; i <= window.last; i++) {
    const spot = scale * (grid.nodes[i] - paid);
    while (cell < spots.length - 2 && spots[cell + 1] <= spot) cell++;
    below[i] = cell;
    shares[i] = Math.min(Math.max((spot - spots[cell]) / (spots[cell + 1] - spots[cell]), 0), 1);
  }
}

function interpolate({ first, last }: Window, { below, shares }: Cells, row: Float64Array, out: Float64Array): void {
  for (let i = first; i <= last; i++) out[i] = row[below[i]] + shares[i] * (row[below[i] + 1] - row[below[i]]);
}

/** Nothing moves at or below `paid`: there a dividend has taken the whole spot. */
function setDiffusion({ grid, window, diffusion }: ImplicitStep, { length, paid }: Step, vols: Float64Array): void {
  for (let i = window.first + 1; i < window.last; i++) {
    const absolute = vols[i] * Math.max(grid.nodes[i] - paid, 0);
    diffusion[i] = 0.5 * POLE * length * absolute * absolute;
  }
}

/** What a stage gains at a node is proportional to the variance there. */
function addSource(
  window: Window,
  stage: Float64Array,
  moves: Float64Array,
  vols: Float64Array,
  gains: Float64Array,
): void {
  for (let i = window.first + 1; i < window.last; i++) stage[i] += (2 * moves[i] * gains[i]) / vols[i];
}

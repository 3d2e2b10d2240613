import { type Matrix, solve } from "@fullgrid/tt-core/linalg";
import { addScaled } from "../../../numerics/vectors";
import type { Underlying } from "../../underlying";
import { advance, initialValues } from "./dupire";
import { NO_COLUMN, withGuides } from "./guides";
import { impliedVolsOf } from "./implied";
import { type Period, periodsOf, rowOf, tableOf } from "./layout";
import { normalEquations, times } from "./least-squares";
import { cauchy } from "./loss";
import { median } from "./noise";
import type { FittedSmiles, QuotedSmiles, SmileFit } from "./quotes";
import { frameAt, type Slice, slicesOf, smileOf } from "./slices";
import { valuesOf } from "./spline";
import { stepsOver } from "./steps";
import { MOST_VOL, REFIT_NOISE, REFIT_RANGE, REFIT_STEPS, REPORTED_MISS } from "./tuning";

export interface Fitted {
  readonly smiles: FittedSmiles;
  readonly underlying: Underlying;
}

/** A fit, with all that is held fixed while its inputs move a little. */
export interface Linearization extends Fitted {
  readonly periods: readonly LinearPeriod[];
}

interface LinearPeriod extends Period {
  readonly row: Float64Array;
  /** The implied vols that the row gives on this grid. */
  readonly vols: Float64Array;
  /** coefficients × quotes: the smoothest addition to the row that moves those vols as asked. */
  readonly gain: Matrix;
}

/** It reads only the table, so a fit from a file serves as well as a new one. Undefined if nothing was fitted. */
export function linearize({ smiles, underlying }: Fitted): Linearization | undefined {
  const { localVol, implied } = smiles.fit;
  // The fit's own vols are free of the quotes' outliers, which would distort the knots.
  const slices = slicesOf({ ...smiles, implied }, underlying, () => true);
  if (2 * slices.length !== localVol.times.length || localVol.spots.length < 2) return undefined;
  const layout = periodsOf(withGuides(slices), underlying, localVol.spots);
  let values = initialValues(layout[0].interval.grid);
  const periods = layout.map((period, k) => {
    const { interval, spline, slice } = period;
    const row = rowOf(localVol, k);
    const solution = advance(interval, values, row, spline.basis);
    const { vols, jacobian } = impliedVolsOf(interval.grid, slice, solution);
    values = solution.values;
    // How far the implied vols move with the whole row: little, if the period is short.
    const response = Math.max(jacobian.data.reduce((sum, entry) => sum + entry) / vols.length, Number.EPSILON);
    const weights = trustIn(slice, smiles).map((trust) => trust / (REFIT_NOISE * response) ** 2);
    const { weighted, hessian } = normalEquations(jacobian, weights, spline.penalty);
    return { ...period, row, vols, gain: solve(hessian, weighted) };
  });
  return { smiles, underlying, periods };
}

/** The fit whose implied vols have moved as the quotes have. It makes no discrete choice, so it is smooth in the move. */
export function movedFit({ smiles, periods }: Linearization, quotes: QuotedSmiles, underlying: Underlying): SmileFit {
  const implied = smiles.fit.implied.map((row) => [...row]);
  let values = initialValues(periods[0].interval.grid);
  const rows = periods.map((period) => {
    const { spline, gain, slice } = period;
    const interval = { ...period.interval, steps: stepsOver(period.stepTimes, underlying) };
    const movedSlice = { ...slice, ...frameAt(underlying, slice.time) };
    const wanted = movesOf(slice, smiles, quotes);
    const change = new Float64Array(gain.rows);
    let { row } = period;
    for (let step = 0; ; step++) {
      const solution = advance(interval, values, row);
      const moves = impliedVolsOf(interval.grid, movedSlice, solution).vols.map((vol, at) => vol - period.vols[at]);
      const shortfalls = moves.map((move, at) => wanted[at] - move);
      if (step === REFIT_STEPS || shortfalls.every((shortfall) => shortfall === 0)) {
        slice.quotes.forEach(({ column, vol }, at) => {
          if (column !== NO_COLUMN) implied[slice.expiry][column] = vol + moves[at];
        });
        values = solution.values;
        return row;
      }
      addScaled(change, 1, times(gain, shortfalls));
      row = valuesOf(spline, change).map((own, column) => movedVol(period.row[column], own));
    }
  });
  return { localVol: tableOf(periods, rows), implied, converged: smiles.fit.converged };
}

/** From one, for a quote that the fit meets, to zero, for an outlier. */
function trustIn({ expiry, quotes }: Slice, { implied }: QuotedSmiles): number[] {
  const misses = quotes.map(({ column, vol }) => Math.abs(vol - (implied[expiry][column] ?? vol)));
  const noise = Math.max(median(misses), REPORTED_MISS);
  return misses.map((miss) => cauchy(miss / noise, 1).weight);
}

/** A guide moves with the quote nearest to it. */
function movesOf({ expiry, quotes }: Slice, before: QuotedSmiles, after: QuotedSmiles): number[] {
  const moveOf = (column: number): number =>
    (after.implied[expiry][column] ?? 0) - (before.implied[expiry][column] ?? 0);
  const quoted = quotes.filter(({ column }) => column !== NO_COLUMN);
  const moveAt = smileOf(quoted.map((quote) => ({ ...quote, vol: moveOf(quote.column) })));
  return quotes.map(({ moneyness }) => moveAt(moneyness));
}

/** vol + change, but levelling off where no vol can follow the quotes, as into calendar arbitrage. */
function movedVol(vol: number, change: number): number {
  return Math.min(vol * (1 + REFIT_RANGE * Math.tanh(change / (REFIT_RANGE * vol))), MOST_VOL);
}

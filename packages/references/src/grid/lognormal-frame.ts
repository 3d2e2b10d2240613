import { Matrix, solve } from "ml-matrix";
import type { Loadings } from "../numerics/factors";
import { countUpTo, combinedCurve, piecewiseCurve } from "../problem/curve";
import { withSharedPillars, type Model } from "../problem/model";
import type { Option, Problem } from "../problem/problem";
import { meanCovariance, type LognormalModel } from "../problem/total-covariance";
import { escrowOf, forwardVolAt, volTimes } from "../problem/volatility";
import { independentFrame, type Frame } from "./frame";

/** A correlation between axes that is smaller than this is rounding error, as where all vols change in proportion. */
const LEAST_CORRELATION = 1e-9;

/**
 * For term structures and escrows: the factors of the spots less their escrows that are independent over the whole
 * life. At any one time they are somewhat correlated, but far less than the assets may be.
 */
export function lognormalFrame(
  problem: Problem<Option>,
  lognormal: LognormalModel,
  watched: number | undefined,
): Frame {
  const mean = meanCovariance(lognormal, problem.claim.maturity);
  const steady = withSharedPillars({ ...lognormal, ...mean, dividends: yieldsForSameDrifts(lognormal, mean.vols) });
  const frame = independentFrame({ ...problem, model: steady }, mean.vols, watched);
  const { pillars } = steady.rate;
  const pieces = [0, ...pillars].map((time) => axisMotions(lognormal, frame.loadings, time));
  const pieceAt = (time: number): number => countUpTo(pillars, time);
  const correlated = pieces.some(({ correlation }) =>
    correlation.some((row, k) => row.some((rho, l) => l !== k && Math.abs(rho) > LEAST_CORRELATION)),
  );
  return {
    ...frame,
    axes: frame.axes.map((axis, k) => ({
      ...axis,
      motion: (time) => {
        const motion = { ...axis.motion(time)(0), vol: pieces[pieceAt(time)].vols[k] };
        return () => motion;
      },
    })),
    motionKey: pieceAt,
    correlation: correlated ? (time) => pieces[pieceAt(time)].correlation : undefined,
    escrows: (time) => problem.model.vols.map((vol) => escrowOf(vol)?.(time) ?? 0),
  };
}

/** The yields under which the log-spots drift as they do in the model, but at other, constant vols. */
function yieldsForSameDrifts({ vols, dividends }: LognormalModel, constants: readonly number[]): Model["dividends"] {
  return vols.map((vol, i) => {
    const excess = [0, ...volTimes(vol)].map((time) => forwardVolAt(vol, time) ** 2 - constants[i] ** 2);
    return combinedCurve(dividends[i], 1 / 2, piecewiseCurve(volTimes(vol), excess));
  });
}

/** The vols and correlations of the axes, just after a time. */
function axisMotions(
  model: LognormalModel,
  loadings: Loadings,
  time: number,
): { vols: number[]; correlation: Loadings } {
  const assetVols = Matrix.diag(model.vols.map((vol) => forwardVolAt(vol, time)));
  const exposures = solve(new Matrix(loadings.map((row) => [...row])), assetVols, true);
  const covariance = exposures
    .mmul(new Matrix(model.correlation.map((row) => [...row])))
    .mmul(exposures.transpose())
    .to2DArray();
  const vols = covariance.map((row, k) => Math.sqrt(Math.max(row[k], 0)));
  const correlation = covariance.map((row, k) =>
    row.map((entry, l) => (vols[k] * vols[l] > 0 ? entry / (vols[k] * vols[l]) : 0)),
  );
  return { vols, correlation };
}

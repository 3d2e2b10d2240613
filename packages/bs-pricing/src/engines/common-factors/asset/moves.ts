import { DIVIDENDS } from "../tuning";
import { offsetsOver, shifted } from "./dividends";
import { quantilesOver } from "./quantiles";
import type { Scores } from "./scores";
import { driftOf, type Span } from "./span";

/** Where an asset that starts a span at x ends it, for each of some scores. */
export type Mover = (x: number) => Float64Array;

/**
 * For starts from `lowest` to `highest`. The moves are shifted so that the quadrature gives the forward exactly.
 * `fineness` is the walk's number of nodes to a standard deviation.
 */
export function moverOver(span: Span, scores: Scores, [lowest, highest]: readonly number[], fineness: number): Mover {
  const { before, after, spread } = offsetsOver(span);
  const startOf = (x: number): number => shifted(x, -before, DIVIDENDS.leastMoving);
  const quantiles = quantilesOver(span, startOf(lowest), startOf(highest), fineness);
  const [drift, { points, weights }] = [driftOf(span), inOwnMeasure(span, scores)];
  return (x) => {
    const [start, ends] = [startOf(x), new Float64Array(points.length)];
    quantiles(start, points, ends);
    if (spread > 0) {
      const stretch = Math.sqrt(1 + Math.min(spread * Math.exp(-2 * start), DIVIDENDS.mostSpread));
      for (let at = 0; at < ends.length; at++) ends[at] = start + stretch * (ends[at] - start);
    }
    let mean = 0;
    for (let at = 0; at < ends.length; at++) mean += weights[at] * Math.exp(ends[at] - start);
    const shift = drift - Math.log(mean);
    for (let at = 0; at < ends.length; at++) ends[at] = shifted(ends[at] + shift, after);
    return ends;
  };
}

/**
 * A quanto's drift is a constant number of vols, so it only shifts the Brownian motion (Girsanov). These are the scores
 * as the asset's own currency sees them, and their weights there, where its forward is known.
 */
function inOwnMeasure(span: Span, { points, marginal }: Scores): { points: Float64Array; weights: Float64Array } {
  const root = Math.sqrt(span.to - span.from);
  const shift = span.model.quantoDrift(span.asset) * root + (span.nudge ? span.nudge / root : 0);
  if (shift === 0) return { points, weights: marginal };
  const tilted = marginal.map((weight, at) => weight * Math.exp(-shift * points[at]));
  const total = tilted.reduce((sum, weight) => sum + weight);
  return { points: points.map((point) => point + shift), weights: tilted.map((weight) => weight / total) };
}

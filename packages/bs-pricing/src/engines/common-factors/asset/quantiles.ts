import { normalQuantile } from "../../../numerics/normal";
import { CHAIN } from "../tuning";
import { Chain } from "./chain";
import { driftOf, movingVarianceOver, movingVolOver, type Span } from "./span";

/** Writes where an asset with no cash dividend, that starts a span at x, ends it, for each of some ascending normal scores of its move. */
export type Quantiles = (x: number, scores: Float64Array, out: Float64Array) => void;

/** Beyond this share of the mass a walk's tail is too thin to read. */
const THINNEST_TAIL = 1e-6;

/** For starts from `lowest` to `highest`. `fineness` is the walk's number of nodes to a standard deviation. */
export function quantilesOver(span: Span, lowest: number, highest: number, fineness: number): Quantiles {
  const vol = movingVolOver(span);
  const root = Math.sqrt(span.to - span.from);
  const leastVol = Math.min(vol(lowest), vol((lowest + highest) / 2), vol(highest));
  const isBrief = root < CHAIN.leastRoot || ((highest - lowest) * fineness) / (leastVol * root) > CHAIN.mostNodes;
  if (span.model.vols[span.asset].variesInSpot && !isBrief) return walked(new Chain(span, lowest, highest, fineness));
  const [drift, variance] = [driftOf(span), movingVarianceOver(span)];
  return (x, scores, out) => {
    const deviation = Math.sqrt(variance(Math.exp(x))) * root;
    for (let at = 0; at < scores.length; at++) out[at] = x + drift + deviation * (scores[at] - deviation / 2);
  };
}

function walked(chain: Chain): Quantiles {
  const { nodes, drift } = chain;
  const faces = nodes.map((x, node) =>
    node > 0 && node + 2 < nodes.length ? (9 * (x + nodes[node + 1]) - nodes[node - 1] - nodes[node + 2]) / 16 : x,
  );
  const faceScores = new Float64Array(nodes.length);
  return (x, scores, out) => {
    chain.walkFrom(x);
    const { chances } = chain;
    // The run of faces, about the median, over which the score rises.
    let [first, last, below] = [-1, -1, 0];
    for (let node = chain.first; node < chain.last; node++) {
      below += chances[node];
      // The chances are samples of a density, so their sum needs the midpoint rule's correction.
      const share = below + (chances[node + 1] - chances[node]) / 24;
      const isRead = share > THINNEST_TAIL && share < 1 - THINNEST_TAIL;
      if (isRead) faceScores[node] = normalQuantile(share);
      if (isRead && last === node - 1 && faceScores[node] > faceScores[last]) last = node;
      else if (last >= 0 && share > 0.5) break;
      else if (isRead) first = last = node;
    }
    for (let at = 0, cell = first; at < scores.length; at++) {
      while (cell + 1 < last && scores[at] > faceScores[cell + 1]) cell++;
      const isInside = cell > first && cell + 1 < last;
      out[at] = drift + (isInside ? cubic : linear)(faceScores, faces, cell, scores[at]);
    }
  };
}

function linear(from: Float64Array, to: Float64Array, cell: number, at: number): number {
  return to[cell] + ((at - from[cell]) * (to[cell + 1] - to[cell])) / (from[cell + 1] - from[cell]);
}

/** Newton's form, through a cell's ends and one more point on either side. */
function cubic(from: Float64Array, to: Float64Array, cell: number, at: number): number {
  const a = from[cell - 1];
  const b = from[cell];
  const c = from[cell + 1];
  const d = from[cell + 2];
  const slope = (to[cell + 1] - to[cell]) / (c - b);
  const lower = (slope - (to[cell] - to[cell - 1]) / (b - a)) / (c - a);
  const upper = ((to[cell + 2] - to[cell + 1]) / (d - c) - slope) / (d - b);
  return to[cell] + (at - b) * (slope + (at - c) * (lower + ((at - a) * (upper - lower)) / (d - a)));
}

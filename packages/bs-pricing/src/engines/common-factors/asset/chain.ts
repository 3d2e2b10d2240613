import { GAUSS_SHARES } from "../../../numerics/interpolation";
import { unionOf } from "../../../numerics/step-function";
import { CHAIN, LEAST_VOL, VOL_JUMPS } from "../tuning";
import { HALF_STENCIL, Interpolator } from "./interpolator";
import { driftOf, movingVarianceOver, movingVolOver, type Span, stride, volJumpsIn } from "./span";

/** So that a whole number of ticks is not rounded up. */
const ROUNDOFF = 1e-6;

/** The chances of moving one node up and down in one tick, for a number of ticks. */
interface Piece {
  readonly up: Float64Array;
  readonly down: Float64Array;
  readonly ticks: number;
}

/**
 * One asset's law over a span, as a walk on nodes that are evenly spaced in its own vols. The nodes move with the
 * forward, so the walk is a martingale. It leaves a node as often as the diffusion would leave the two cells beside it
 * (Skorokhod's embedding), which needs no derivative of the vol. With a third of the mass moving at each tick, that is
 * fourth-order accurate.
 */
export class Chain {
  /** At the span's start. At its end they are `drift` higher. */
  readonly nodes: Float64Array;
  readonly drift: number;
  /** After `walkFrom`: the chances of the nodes from `first` to `last`, with a zero on either side. */
  chances: Float64Array;
  first = 0;
  last = 0;
  private spare: Float64Array;
  private readonly pieces: readonly Piece[];
  private readonly starts: Interpolator;
  private readonly window: number;

  /** `fineness` is the number of nodes to a standard deviation. */
  constructor(span: Span, lowest: number, highest: number, fineness: number) {
    this.drift = driftOf(span);
    this.window = Math.ceil(CHAIN.reach * fineness) + HALF_STENCIL;
    const spacing = { ...span, model: span.spacedBy ?? span.model };
    const [vol, drift] = [movingVolOver(spacing), driftOf(spacing)];
    const step = Math.sqrt(span.to - span.from) / fineness;
    this.nodes = nodesOver((x) => vol(x + drift / 2), step, lowest, highest, this.window + HALF_STENCIL + 1);
    this.pieces = piecesOf(span, spacing, this.nodes, 3 * fineness ** 2);
    this.starts = new Interpolator(this.nodes);
    this.chances = new Float64Array(this.nodes.length);
    this.spare = new Float64Array(this.nodes.length);
  }

  walkFrom(x: number): void {
    const { starts, window } = this;
    starts.at(x);
    let [first, last] = [starts.first, starts.first + starts.count - 1];
    const [floor, ceiling] = [first + HALF_STENCIL - window, last - HALF_STENCIL + window];
    let [now, next] = [this.chances.fill(0, floor - 2, ceiling + 3), this.spare.fill(0, floor - 2, ceiling + 3)];
    now.set(starts.weights, first);
    for (const { up, down, ticks } of this.pieces) {
      for (let tick = 0; tick < ticks; tick++) {
        if (first > floor) first--;
        if (last < ceiling) last++;
        // The net flow across each cell; none crosses the window's ends.
        let [below, own] = [0, now[first]];
        for (let node = first; node < last; node++) {
          const higher = now[node + 1];
          const above = own * up[node] - higher * down[node + 1];
          next[node] = own + below - above;
          below = above;
          own = higher;
        }
        next[last] = own + below;
        const done = now;
        now = next;
        next = done;
      }
    }
    this.chances = now;
    this.spare = next;
    this.first = first;
    this.last = last;
  }
}

function nodesOver(
  vol: (x: number) => number,
  step: number,
  lowest: number,
  highest: number,
  margin: number,
): Float64Array {
  const nodes = [lowest];
  for (let count = 0; count < margin; count++) nodes.push(stride(vol, nodes[count], -step));
  nodes.reverse();
  for (let beyond = 0; beyond <= margin;) {
    const next = stride(vol, nodes[nodes.length - 1], step);
    nodes.push(next);
    if (next > highest) beyond++;
  }
  return Float64Array.from(nodes);
}

/** `spacing` is the span in the model that placed the nodes. */
function piecesOf(span: Span, spacing: Span, nodes: Float64Array, ticks: number): Piece[] {
  const { model, asset, from, to } = span;
  const spots = nodes.map(Math.exp);
  // Vols change fastest near today.
  const count = model.vols[asset].variesInTime ? Math.ceil((CHAIN.pieces * (to - from)) / to) : 1;
  const even = Array.from({ length: count }, (_, piece) => from + (piece * (to - from)) / count);
  const jumps = volJumpsIn(
    spacing,
    CHAIN.jumpProbes.map((share) => share * model.spots[asset]),
  );
  // A table is read at the whole spot, so its vol for the part that moves jumps as an escrow is paid out.
  const exDates = model.escrow(asset, from) > 0 ? model.cashDividends(asset, from, to - VOL_JUMPS.instant) : [];
  const starts = unionOf([even, jumps, exDates.map(({ time }) => time)]);
  return starts.map((start, piece) => {
    const length = (starts[piece + 1] ?? to) - start;
    const variance = movingVarianceOver({ ...span, from: start, to: start + length });
    const growth = model.growth(asset, from, start + length / 2);
    const { up, down } = ratesOn(spots, (spot) => variance(growth * spot));
    let fastest = 0;
    for (let node = 0; node < nodes.length; node++) fastest = Math.max(fastest, up[node] + down[node]);
    const own = Math.ceil(Math.max((ticks * length) / (to - from) - ROUNDOFF, (fastest * length) / CHAIN.mostMoving));
    for (let node = 0; node < nodes.length; node++) {
      up[node] *= length / own;
      down[node] *= length / own;
    }
    return { up, down, ticks: own };
  });
}

/** Moves a year. Their sum is one over the mean time to reach either neighbour, by the Green function of two cells. */
function ratesOn(spots: Float64Array, variance: (spot: number) => number): Omit<Piece, "ticks"> {
  const [up, down] = [new Float64Array(spots.length), new Float64Array(spots.length)];
  // The speed measure's mass under each node's hat function.
  const mass = new Float64Array(spots.length);
  for (let cell = 0; cell + 1 < spots.length; cell++) {
    const width = spots[cell + 1] - spots[cell];
    for (let point = 0; point < GAUSS_SHARES.length; point++) {
      const spot = spots[cell] + GAUSS_SHARES[point] * width;
      const share = width / (Math.max(variance(spot), LEAST_VOL ** 2) * spot * spot);
      mass[cell] += (1 - GAUSS_SHARES[point]) * share;
      mass[cell + 1] += GAUSS_SHARES[point] * share;
    }
  }
  for (let node = 1; node + 1 < spots.length; node++) {
    up[node] = 1 / (mass[node] * (spots[node + 1] - spots[node]));
    down[node] = 1 / (mass[node] * (spots[node] - spots[node - 1]));
  }
  return { up, down };
}

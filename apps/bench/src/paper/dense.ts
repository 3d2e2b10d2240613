import type { FlatMarket } from "./printed";

/** Deviations from the spot to each end of an axis. */
const AXIS_DEVIATIONS = 4.5;

interface Axis {
  /** The distance between neighbours in the flat array. */
  readonly stride: number;
  /** The spot that each node has reached at maturity. */
  readonly spots: Float64Array;
}

/**
 * A one-year European basket put on a dense grid of 2^bits nodes per asset, by the splitting of Douglas: the cheapest
 * classical scheme that is stable with mixed terms. Axes are in deviations and follow the drift, and ends keep the payoff.
 */
export function densePut(market: FlatMarket, strike: number, bits: number, steps: number): number {
  const [size, assets] = [2 ** bits, market.spots.length];
  const spacing = (2 * AXIS_DEVIATIONS) / size;
  const axes = market.vols.map((vol, asset) => ({
    stride: size ** asset,
    spots: Float64Array.from(
      { length: size },
      (_, node) => market.spots[asset] * Math.exp(market.rate - vol ** 2 / 2 + vol * spacing * (node - size / 2)),
    ),
  }));
  const values = payoffOn(axes, strike);
  const inside = Int32Array.from(values.keys()).filter((at) => axes.every((axis) => !isEnd(axis, at)));
  const [change, ratio] = [new Float64Array(size ** assets), 1 / (steps * spacing ** 2)];
  for (let step = 0; step < steps; step++) {
    explicitChange(values, inside, axes, market, ratio, change);
    // Two fully implicit steps damp the kink.
    for (const axis of axes) solveLines(change, axis, ((step < 2 ? 1 : 0.5) * ratio) / 2);
    for (let at = 0; at < values.length; at++) values[at] += change[at];
  }
  return Math.exp(-market.rate) * values[axes.reduce((at, { stride }) => at + (stride * size) / 2, 0)];
}

function nodeOf({ stride, spots }: Axis, at: number): number {
  return Math.floor(at / stride) % spots.length;
}

function isEnd(axis: Axis, at: number): boolean {
  return nodeOf(axis, at) % (axis.spots.length - 1) === 0;
}

function payoffOn(axes: readonly Axis[], strike: number): Float64Array {
  const values = new Float64Array(axes[0].spots.length ** axes.length).fill(strike);
  for (const axis of axes) for (let at = 0; at < values.length; at++) values[at] -= axis.spots[nodeOf(axis, at)];
  return values.map((value) => Math.max(value, 0));
}

/** Δt · L · values, at the nodes inside. */
function explicitChange(
  values: Float64Array,
  inside: Int32Array,
  axes: readonly Axis[],
  { correlation }: FlatMarket,
  ratio: number,
  out: Float64Array,
): void {
  out.fill(0);
  axes.forEach(({ stride: a }, i) => {
    for (let k = 0; k < inside.length; k++) {
      const at = inside[k];
      out[at] += (ratio / 2) * (values[at - a] - 2 * values[at] + values[at + a]);
    }
    axes.slice(0, i).forEach(({ stride: b }, j) => {
      const factor = (ratio * correlation[i][j]) / 4;
      for (let k = 0; k < inside.length; k++) {
        const at = inside[k];
        out[at] += factor * (values[at + a + b] - values[at + a - b] - values[at - a + b] + values[at - a - b]);
      }
    });
  });
}

/** Solves (I − coupling · δ²) x = data in place on every line along an axis, with x = 0 at its ends. */
function solveLines(data: Float64Array, { stride, spots: { length: size } }: Axis, coupling: number): void {
  const inverses = new Float64Array(size);
  for (let node = 1; node < size - 1; node++)
    inverses[node] = 1 / (1 + 2 * coupling - coupling ** 2 * inverses[node - 1]);
  for (let block = 0; block < data.length; block += size * stride) {
    for (let node = 1; node < size - 1; node++) {
      const [from, inverse] = [block + node * stride, inverses[node]];
      for (let at = from; at < from + stride; at++) data[at] = (data[at] + coupling * data[at - stride]) * inverse;
    }
    for (let node = size - 2; node > 0; node--) {
      const [from, factor] = [block + node * stride, coupling * inverses[node]];
      for (let at = from; at < from + stride; at++) data[at] += factor * data[at + stride];
    }
  }
}

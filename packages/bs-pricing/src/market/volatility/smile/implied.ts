import { type Matrix, matrix } from "@fullgrid/tt-core/linalg";
import { blackDelta, blackVega, impliedDeviation } from "../../../numerics/black";
import { countUpTo } from "../../../numerics/interpolation";
import type { Solution } from "./dupire";
import type { Grid } from "./grid";
import { levelOf, type Slice } from "./slices";
import { LEAST_VALUE } from "./tuning";

/** Values are read from a polynomial through this many nodes, whose error is below that of the scheme. */
const STENCIL = 6;
/** A value is kept this far within its bounds, so that it has an implied vol. */
const CLEARANCE = { lower: 1e-4 * LEAST_VALUE, upper: 1e-6 };

export interface Implied {
  /** One for each quote. */
  readonly vols: Float64Array;
  /** quotes × directions */
  readonly jacobian: Matrix;
}

/** The Black vols of a solution at an expiry's strikes. The forward is the solution's own, so parity holds. */
export function impliedVolsOf(grid: Grid, slice: Slice, { values, tangents }: Solution): Implied {
  const { quotes, paid, scale } = slice;
  const root = Math.sqrt(slice.time);
  // What the dividends could not take, as the spot was below them.
  const unpaid = paid > grid.nodes[STENCIL] ? readerAt(grid, paid, "put") : undefined;
  const [spared, sparedMoves] = [unpaid?.value(values) ?? 0, tangents.map((tangent) => unpaid?.move(tangent) ?? 0)];
  const forward = 1 - paid + spared;
  const jacobian = matrix(quotes.length, tangents.length);
  const vols = Float64Array.from(quotes, ({ strike, vol }, at) => {
    const moneyness = Math.log(strike / scale / forward);
    const isPut = moneyness < 0;
    const reader = readerAt(grid, levelOf(slice, strike), isPut ? "put" : "call");
    const value = (reader.value(values) - (isPut ? spared : 0)) / forward;
    const bounded = Math.min(
      Math.max(value, CLEARANCE.lower),
      (1 - CLEARANCE.upper) * Math.min(Math.exp(moneyness), 1),
    );
    const deviation = impliedDeviation(moneyness, bounded, vol * root);
    if (bounded !== value) return deviation / root;
    const vega = forward * root * blackVega(moneyness, deviation);
    const exposure = blackDelta(moneyness, deviation) + (isPut ? 1 : 0);
    for (let k = 0; k < tangents.length; k++) {
      jacobian.data[at * tangents.length + k] = (reader.move(tangents[k]) - exposure * sparedMoves[k]) / vega;
    }
    return deviation / root;
  });
  return { vols, jacobian };
}

interface Reader {
  readonly value: (values: Float64Array) => number;
  readonly move: (tangent: Float64Array) => number;
}

/** Lagrange interpolation of a put or a call on y. Either is smooth, where the solution alone has a kink. */
function readerAt({ nodes }: Grid, level: number, type: "put" | "call"): Reader {
  const first = Math.min(Math.max(countUpTo(nodes, level) - STENCIL / 2, 0), nodes.length - STENCIL);
  const weights: number[] = [];
  let intrinsic = 0;
  for (let i = first; i < first + STENCIL; i++) {
    let weight = 1;
    for (let j = first; j < first + STENCIL; j++) if (j !== i) weight *= (level - nodes[j]) / (nodes[i] - nodes[j]);
    weights.push(weight);
    intrinsic += weight * Math.max(type === "put" ? nodes[i] - 1 : 1 - nodes[i], 0);
  }
  const move = (values: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < STENCIL; k++) sum += weights[k] * values[first + k];
    return sum;
  };
  return { move, value: (values) => intrinsic + move(values) };
}

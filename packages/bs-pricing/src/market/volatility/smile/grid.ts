import { deviationOf, levelOf, type Slice } from "./slices";
import { GRID_MARGIN, NODE_SPACING, WIDEST_MARGIN, WIDEST_SPACING } from "./tuning";

/** The nodes of the forward equation, in the martingale y of `Frame`. */
export interface Grid {
  readonly nodes: Float64Array;
  /** The node at one, where the payoffs have their kink. */
  readonly centre: number;
  /** One over the distance from each node to the next. */
  readonly inverseGaps: Float64Array;
  /** The change of slope at a node is this mean of the second derivatives around it, to fourth order (Numerov). */
  readonly mass: { readonly below: Float64Array; readonly own: Float64Array; readonly above: Float64Array };
}

/** The nodes that one interval solves for. The two ends keep their values. */
export interface Window {
  readonly first: number;
  readonly last: number;
}

/** One grid for all expiries: its spacing grows with the distance from the spot, as their deviations do. */
export function gridFor(slices: readonly Slice[]): { grid: Grid; windows: Window[] } {
  const core = 2 * Math.min(...slices.map((slice) => deviationOf(slice) * (1 - slice.paid)));
  const reaches = slices.map(reachOf);
  const side = (end: number): number[] => {
    const logs: number[] = [];
    for (let x = 0; x < end; logs.push(x)) x += Math.min(NODE_SPACING * Math.hypot(core, x), WIDEST_SPACING);
    return logs;
  };
  const below = side(Math.max(...reaches.map((reach) => reach.down)));
  const above = side(Math.max(...reaches.map((reach) => reach.up)));
  const centre = below.length;
  let [first, last] = [centre, centre];
  const windows = reaches.map(({ down, up }) => {
    first = Math.min(first, centre - 1 - below.findIndex((x) => x >= down));
    last = Math.max(last, centre + 1 + above.findIndex((x) => x >= up));
    return { first, last };
  });
  const nodes = Float64Array.from([...below.map((x) => -x).reverse(), 0, ...above], Math.exp);
  return { grid: { nodes, centre, ...differencesOn(nodes) }, windows };
}

/** How far from the spot, in ln y, an expiry's prices depend on the solution. */
function reachOf(slice: Slice): { down: number; up: number } {
  const { quotes, time } = slice;
  const deviation = Math.max(deviationOf(slice), ...quotes.map((quote) => quote.vol * Math.sqrt(time)));
  const margin = Math.min(GRID_MARGIN * deviation, WIDEST_MARGIN);
  const [lowest, highest] = [quotes[0], quotes[quotes.length - 1]].map(({ strike }) =>
    Math.log(levelOf(slice, strike)),
  );
  // A later expiry may have strikes further out, and needs the tails that this one leaves there.
  const tail = Math.min(2 * margin, WIDEST_MARGIN);
  return { down: Math.max(margin - lowest, tail), up: Math.max(margin + highest, tail) };
}

function differencesOn(nodes: Float64Array): Pick<Grid, "inverseGaps" | "mass"> {
  const [inverseGaps, below, own, above] = Array.from({ length: 4 }, () => new Float64Array(nodes.length));
  for (let i = 0; i < nodes.length - 1; i++) inverseGaps[i] = 1 / (nodes[i + 1] - nodes[i]);
  for (let i = 1; i < nodes.length - 1; i++) {
    const [down, up] = [nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i]];
    below[i] = (down * down + down * up - up * up) / (12 * down);
    above[i] = (up * up + down * up - down * down) / (12 * up);
    own[i] = (down + up) / 2 - below[i] - above[i];
  }
  return { inverseGaps, mass: { below, own, above } };
}

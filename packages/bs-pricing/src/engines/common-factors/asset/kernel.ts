import type { BandedStack } from "@fullgrid/tt-core";
import { REACH } from "../../../contract/smoothing";
import type { AssetAxis, Walls } from "./axis";
import { foldAtWalls, type Survival } from "./bridge";
import { Interpolator } from "./interpolator";
import type { Scores } from "./scores";

/** One asset's moves over a stage: `ends[row][k]` is where row's start gets to with the k-th score. */
export interface Moves {
  readonly starts: Float64Array;
  readonly ends: readonly Float64Array[];
}

/** What a value that vanishes on the walls needs besides. */
export interface Killing {
  readonly signs: Int8Array;
  readonly survival: Survival;
  /** As `foldAtWalls` takes them. */
  readonly deficits: Walls;
}

/** For each value of the factor, the matrix that averages a value on an axis's nodes over the moves from each start. */
export function kernelOf(moves: Moves, scores: Scores, terms: number, axis: AssetAxis, killing?: Killing): BandedStack {
  const rows = moves.starts.length;
  const [firsts, widths] = [new Int32Array(rows), new Int32Array(rows)];
  const stencil = new Interpolator(axis.nodes);
  const { weights: lagrange } = stencil;
  const { weights, starts, firsts: firstTerms } = scores;
  const dense = new Float64Array(axis.nodes.length * terms);
  let [data, used] = [new Float64Array(rows * terms * lagrange.length), 0];
  for (let row = 0; row < rows; row++) {
    const [ends, sign] = [moves.ends[row], killing ? killing.signs[row] : 1];
    let [low, high] = [axis.nodes.length, 0];
    for (let score = 0; sign !== 0 && score < ends.length; score++) {
      const chance = killing ? sign * killing.survival(moves.starts[row], ends[score]) : 1;
      if (chance === 0) continue;
      stencil.at(ends[score]);
      const { first, count } = stencil;
      low = Math.min(low, first);
      high = Math.max(high, first + count);
      const from = starts[score];
      const to = starts[score + 1];
      for (let node = 0; node < count; node++) {
        const weight = chance * lagrange[node];
        const offset = (first + node) * terms + firstTerms[score] - from;
        for (let at = from; at < to; at++) dense[offset + at] += weight * weights[at];
      }
    }
    if (high <= low) continue;
    if (killing) {
      foldAtWalls(dense, terms, axis, killing.deficits);
      for (const wall of [axis.onWalls.lower, axis.onWalls.upper]) {
        if (wall === undefined || wall + REACH < low || wall - REACH >= high) continue;
        [low, high] = [
          Math.max(Math.min(low, wall - REACH), 0),
          Math.min(Math.max(high, wall + REACH + 1), axis.nodes.length),
        ];
      }
    }
    [firsts[row], widths[row]] = [low, high - low];
    if (used + terms * (high - low) > data.length) data = grown(data, used + terms * (high - low) * (rows - row));
    for (let term = 0; term < terms; term++) {
      for (let node = low; node < high; node++) data[used++] = dense[node * terms + term];
    }
    dense.fill(0, low * terms, high * terms);
  }
  return { firsts, widths, data: data.subarray(0, used) };
}

/** The same matrices, with each row times a factor. */
export function scaledRows(stack: BandedStack, terms: number, factors: Float64Array): BandedStack {
  const data = stack.data.slice();
  for (let row = 0, at = 0; row < factors.length; row++) {
    for (const end = at + terms * stack.widths[row]; at < end; at++) data[at] *= factors[row];
  }
  return { ...stack, data };
}

function grown(data: Float64Array, needed: number): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(Math.max(needed, 2 * data.length));
  larger.set(data);
  return larger;
}

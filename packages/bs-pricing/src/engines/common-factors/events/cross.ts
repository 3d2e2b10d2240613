import type { TensorTrain } from "@fullgrid/tt-core";
import {
  type FibreBlock,
  type FibreFunction,
  type WeightedPivots,
  type WeightedSweep,
  weightedSweep,
} from "@fullgrid/tt-cross";
import type { Grid } from "../step/grid";
import { RANK } from "../tuning";

/** For each cross of a run in turn, the pivots of each of its sweeps. */
export type Pivots = readonly (readonly WeightedPivots[])[];

/** Fits a function of the nodes, and of some trains on them. */
export type Cross = (fibres: FibreFunction, inputs: readonly TensorTrain[], grid: Grid, maxRank: number) => TensorTrain;

/** Powers of the weights under which a function that seems to be zero is looked for further out. */
const SEARCH_POWERS = [0.25, 0.05];
/** What a cross leaves out is set by its rank; this only keeps it from fitting roundoff. */
const LEAST_SHARE = 1e-9;

/** The crosses of one run. They record their pivots in `pivots`, and follow `frozen` if it is given. */
export function crossOf(seed: number, pivots: WeightedPivots[][], checkTime: () => void, frozen?: Pivots): Cross {
  return (fibres, inputs, { weights }, maxRank) => {
    const [replay, own]: [readonly WeightedPivots[] | undefined, WeightedPivots[]] = [frozen?.[pivots.length], []];
    pivots.push(own);
    const timed: FibreFunction = (block, out) => {
      checkTime();
      fibres(block, out);
    };
    const sweep = (power = 1): WeightedSweep => {
      const norm = power === 1 ? weights : weights.map((axis) => axis.map((weight) => weight ** power));
      const result = weightedSweep(timed, norm, {
        inputs,
        tolerance: LEAST_SHARE,
        maxRank,
        start: own.at(-1) ?? maxRank,
        frozen: replay?.[own.length],
        seed: seed + 16 * pivots.length + own.length,
      });
      own.push(result.pivots);
      return result;
    };
    let last = sweep();
    if (weights.length === 1) return last.train;
    for (const power of SEARCH_POWERS) if (isZero(last.train)) last = sweep(power);
    if (isZero(last.train)) return last.train;
    for (let left = (inputs.length > 0 ? RANK.sweeps : RANK.coldSweeps) - 1; left > 0; left--) last = sweep();
    return last.train;
  };
}

function isZero({ cores }: TensorTrain): boolean {
  return cores.some(({ data }) => data.every((entry) => entry === 0));
}

/** At each entry of a block, the sum over the axes of `terms[axis][node]`. An absent axis adds nothing. */
export function sumOver(
  block: FibreBlock,
  terms: readonly (Float64Array | undefined)[],
  out: Float64Array,
): Float64Array {
  const { outer, mode, size, inner } = block;
  const [outers, inners] = [outer, inner].map(({ count, modes, indices }) => {
    const sums = new Float64Array(count);
    modes.forEach((axis, place) => {
      const own = terms[axis];
      if (own) for (let point = 0; point < count; point++) sums[point] += own[indices[point * modes.length + place]];
    });
    return sums;
  });
  const middle = terms[mode];
  for (let pivot = 0, at = 0; pivot < outers.length; pivot++) {
    for (let node = 0; node < size; node++) {
      const sum = outers[pivot] + (middle ? middle[node] : 0);
      for (let point = 0; point < inners.length; point++) out[at++] = sum + inners[point];
    }
  }
  return out;
}

/** At each entry of a block, one axis's value at its node. */
export function valuesOf(block: FibreBlock, axis: number, values: Float64Array, out: Float64Array): Float64Array {
  return sumOver(block, [...new Array<undefined>(axis), values], out);
}

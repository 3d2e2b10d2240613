import { checkFinite, checkSameSizes } from "../checks";
import type { Matrix } from "../linalg/matrix";
import { core, multiplyLeft, multiplyRight } from "../train/core";
import { norm } from "../train/inner";
import { maxRankOf, sizesOf } from "../train/shape";
import type { Core, TensorTrain } from "../types";
import { roundChain, type Chain } from "./chain";
import { readOptions, type RoundOptions } from "./options";

/** Terms whose ranks add up to more than this are summed by halves. */
const JOINT_RANK = 128;

/** The share of the tolerance that the partial sums may use. */
const PARTIAL_SHARE = 0.1;

/**
 * The rounded sum of any number of trains, whose full-rank cores are never formed. The tolerance is relative to the
 * norm of the sum, however much the terms cancel, short of the roundoff in the terms themselves.
 *
 * @throws RangeError if there is no term, the sizes differ, or a core is not finite.
 * @example
 * const mean = scale(roundSum(samples, { tolerance: 1e-8 }), 1 / samples.length);
 */
export function roundSum(terms: readonly TensorTrain[], options: RoundOptions = {}): TensorTrain {
  const { tolerance, maxRank } = readOptions("roundSum", options);
  if (terms.length === 0) throw new RangeError("roundSum: there must be at least one term.");
  terms.forEach((term, k) => {
    checkSameSizes(`roundSum, terms 0 and ${k}`, sizesOf(terms[0]), sizesOf(term));
    checkFinite(`roundSum, term ${k}`, term);
  });
  if (!isSmall(terms)) {
    // The partial sums are rounded before the norm of the whole is known, so their errors are checked afterwards.
    const partial = halve(terms, (PARTIAL_SHARE * tolerance) / (4 * Math.log2(terms.length)));
    const result = roundChain(sumChain(partial.terms), { tolerance: (1 - 2 * PARTIAL_SHARE) * tolerance, maxRank });
    if (partial.error < PARTIAL_SHARE * Math.min(tolerance, 1) * norm(result)) return result;
  }
  return roundChain(sumChain(terms), { tolerance, maxRank });
}

function isSmall(terms: readonly TensorTrain[]): boolean {
  return terms.length <= 3 || terms.reduce((total, term) => total + maxRankOf(term), 0) <= JOINT_RANK;
}

/** A few terms with nearly the same sum, and a bound on the norm of the difference. */
function halve(terms: readonly TensorTrain[], tolerance: number): { terms: readonly TensorTrain[]; error: number } {
  if (isSmall(terms)) return { terms, error: 0 };
  const middle = Math.floor(terms.length / 2);
  let error = 0;
  const halves = [terms.slice(0, middle), terms.slice(middle)].map((half) => {
    const reduced = halve(half, tolerance);
    const total = roundChain(sumChain(reduced.terms), { tolerance, maxRank: Infinity });
    error += reduced.error + tolerance * norm(total);
    return total;
  });
  return { terms: halves, error };
}

/** The sum's cores are block diagonal. At its ends the terms share a rank of 1, so there their products add up. */
function sumChain(terms: readonly TensorTrain[]): Chain {
  const { length } = terms[0].cores;
  const blocksAt = (k: number): Core[] => terms.map(({ cores }) => cores[k]);
  return {
    length,
    multiplyLeft(k, factor) {
      let start = 0;
      const products = blocksAt(k).map((block) =>
        multiplyLeft(k === 0 ? factor : columnsOf(factor, start, (start += block.left)), block),
      );
      return k === length - 1 ? addEntries(products) : joinRight(products);
    },
    multiplyRight(k, factor) {
      let start = 0;
      const products = blocksAt(k).map((block) =>
        multiplyRight(block, k === length - 1 ? factor : rowsOf(factor, start, (start += block.right))),
      );
      return k === 0 ? addEntries(products) : joinLeft(products);
    },
  };
}

function rowsOf({ cols, data }: Matrix, start: number, end: number): Matrix {
  return { rows: end - start, cols, data: data.subarray(start * cols, end * cols) };
}

function columnsOf({ rows, cols, data }: Matrix, start: number, end: number): Matrix {
  const picked = new Float64Array(rows * (end - start));
  for (let i = 0, at = 0; i < rows; i++) for (let j = start; j < end; j++) picked[at++] = data[i * cols + j];
  return { rows, cols: end - start, data: picked };
}

function addEntries([first, ...others]: readonly Core[]): Core {
  for (const { data } of others) for (let at = 0; at < data.length; at++) first.data[at] += data[at];
  return first;
}

function joinLeft(parts: readonly Core[]): Core {
  const left = parts.reduce((total, part) => total + part.left, 0);
  const joined = core(left, parts[0].size, parts[0].right);
  let start = 0;
  for (const { data } of parts) {
    joined.data.set(data, start);
    start += data.length;
  }
  return joined;
}

function joinRight(parts: readonly Core[]): Core {
  const right = parts.reduce((total, part) => total + part.right, 0);
  const joined = core(parts[0].left, parts[0].size, right);
  for (let row = 0, at = 0; at < joined.data.length; row++) {
    for (const part of parts) for (let b = 0; b < part.right; b++) joined.data[at++] = part.data[row * part.right + b];
  }
  return joined;
}

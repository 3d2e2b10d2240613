// Rounding that never forms an orthogonalized train. One sweep from the right keeps only the triangular factor of
// each tail; one from the left then finds each new core from that factor. Both touch the cores only through products
// with thin matrices, so a sum or an operator's product can be rounded without being written out.
import { leadingBasis } from "../linalg/leading-basis";
import { matrix, type Matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import { rowFactor } from "../linalg/qr";
import { createScratch } from "../linalg/scratch";
import { core, tall, wide } from "../train/core";
import { extractExponent, restoreExponent } from "../train/scaling";
import type { Core, TensorTrain } from "../types";
import { perBond, type RoundOptions } from "./options";

/** Rows that depend on others to within a few roundoffs, as in X + X, are merged already in the first sweep. */
const DEPENDENT = 8 * Number.EPSILON;

/** A train that is known by what its cores do to a matrix. A product may be overwritten by the next. */
export interface Chain {
  readonly length: number;
  /** (c, a) × (a, i, b) → (c, i, b), for core k. */
  multiplyLeft(k: number, factor: Matrix): Core;
  /** (a, i, b) × (b, c) → (a, i, c), for core k. */
  multiplyRight(k: number, factor: Matrix): Core;
}

/** All cores of the result but the last have orthonormal columns. */
export function roundChain(chain: Chain, options: Required<RoundOptions>): TensorTrain {
  const last = chain.length - 1;
  const truncation = perBond(options, last);
  const tails = tailFactors(chain, Math.min(DEPENDENT, truncation.tolerance / 8));
  const cores: Core[] = [];
  const scratch = createScratch();
  let carry = matrix(1, 1, [1]);
  let exponent = 0;
  for (let k = 0; k < last; k++) {
    const head = chain.multiplyLeft(k, carry);
    const weighted = multiply(tall(head), tails[k], { out: scratch(head.left * head.size * tails[k].cols) });
    const { basis } = leadingBasis(weighted, truncation);
    cores.push(core(head.left, head.size, basis.cols, basis.data));
    carry = multiply(basis, tall(head), { transposeA: true, out: scratch(basis.cols * head.right) });
    exponent += extractExponent(carry.data);
  }
  const end = chain.multiplyLeft(last, carry);
  cores.push(core(end.left, end.size, end.right, end.data.slice()));
  exponent += extractExponent(cores[last].data);
  return { cores: restoreExponent(cores, exponent, last) };
}

/** For each k, an L such that the cores after k unfold to a multiple of L·Q, where Q has orthonormal rows. */
function tailFactors(chain: Chain, tolerance: number): Matrix[] {
  const tails = new Array<Matrix>(chain.length);
  tails[chain.length - 1] = matrix(1, 1, [1]);
  for (let k = chain.length - 1; k > 0; k--) {
    tails[k - 1] = rowFactor(wide(chain.multiplyRight(k, tails[k])), tolerance);
    extractExponent(tails[k - 1].data);
  }
  return tails;
}

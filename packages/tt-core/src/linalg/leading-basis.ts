import { loadScaledTranspose, multiplyBlocks, takeBlock, transposeBlock, type Block } from "./block";
import { reflect, reflectPivoted } from "./householder";
import { matrix, type Matrix } from "./matrix";
import { decomposeSquare } from "./svd";
import { checkTruncation } from "./truncation";
import { workspace, type Workspace } from "./workspace";

/** The share of the tolerance that pivoted QR may spend. Errors add in squares, so the SVD keeps 99.9% of it. */
const QR_SHARE = 1 / 32;

export interface LeadingBasisOptions {
  /** Bound on the Frobenius norm of what the basis misses, relative to A's norm. @defaultValue 0 */
  readonly tolerance?: number;
  /** Wins over `tolerance` where the two conflict. @defaultValue Infinity */
  readonly maxRank?: number;
}

export interface LeadingBasis {
  /** Orthonormal columns: at least one, unless A is empty. */
  readonly basis: Matrix;
  /** Their singular values, largest first, each within a small share of the tolerance. */
  readonly values: Float64Array;
  /** A bound on the Frobenius norm of A − basis·basisᵀ·A, relative to A's norm and apart from roundoff. */
  readonly error: number;
}

/**
 * The fewest left singular vectors that span A's columns to a tolerance. Pivoted QR first removes what is far below the
 * tolerance, and the right vectors are never formed, so the cost follows the numerical rank: O(m n · rank).
 *
 * @throws RangeError if an entry is not finite.
 * @throws Error if the iteration does not converge.
 * @example
 * const { basis } = leadingBasis(a, { tolerance: 1e-8 });
 * const coefficients = multiply(basis, a, { transposeA: true });
 */
export function leadingBasis(a: Matrix, { tolerance = 0, maxRank = Infinity }: LeadingBasisOptions = {}): LeadingBasis {
  checkTruncation("leadingBasis", tolerance, maxRank);
  const space = workspace();
  const { block, unit } = loadScaledTranspose(space, "leadingBasis", a);
  if (a.data.length === 0) return { basis: matrix(a.rows, 0), values: new Float64Array(0), error: 0 };

  const reduce = a.rows >= a.cols ? reduceTall : reduceWide;
  const { square, remainder, lift } = reduce(space, block, QR_SHARE * tolerance);
  const { values } = decomposeSquare(space, square, false);
  const { rank, error } = chooseRank(values, remainder, tolerance, maxRank);
  const basis = takeBlock(space, lift({ rows: square.rows, cols: rank, address: square.address }));
  const kept = values.slice(0, rank);
  for (let j = 0; j < rank; j++) kept[j] *= unit;
  return { basis, values: kept, error };
}

/** A small square matrix with A's singular values, and the map from its left singular vectors to A's. */
interface Reduction {
  readonly square: Block;
  readonly remainder: number;
  lift(vectors: Block): Block;
}

/** A ≈ Q·R, and R = L·Q′. */
function reduceTall(space: Workspace, transposed: Block, tolerance: number): Reduction {
  const { r, formQ, remainder } = reflectPivoted(space, transposeBlock(space, transposed), tolerance);
  const square = r.rows === r.cols ? r : transposeBlock(space, reflect(space, transposeBlock(space, r)).r);
  return { square, remainder, lift: (vectors) => multiplyBlocks(space, formQ(), vectors) };
}

/** A ≈ L·Q′, and L = Q·R. */
function reduceWide(space: Workspace, transposed: Block, tolerance: number): Reduction {
  const { r, remainder } = reflectPivoted(space, transposed, tolerance);
  const lower = transposeBlock(space, r);
  if (lower.rows === lower.cols) return { square: lower, remainder, lift: (vectors) => vectors };
  const { r: square, formQ } = reflect(space, lower);
  return { square, remainder, lift: (vectors) => multiplyBlocks(space, formQ(), vectors) };
}

function chooseRank(
  values: Float64Array,
  remainder: number,
  tolerance: number,
  maxRank: number,
): { rank: number; error: number } {
  let dropped = remainder ** 2;
  let total = dropped;
  for (const value of values) total += value ** 2;
  let rank = values.length;
  while (rank > 1 && (rank > maxRank || dropped + values[rank - 1] ** 2 <= tolerance ** 2 * total)) {
    dropped += values[--rank] ** 2;
  }
  return { rank, error: total > 0 ? Math.sqrt(dropped / total) : 0 };
}

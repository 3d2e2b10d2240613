/** A tridiagonal matrix whose off-diagonal entries are not positive, and whose diagonal outweighs them. */
export interface Tridiagonal {
  readonly below: Float64Array;
  readonly diagonal: Float64Array;
  readonly above: Float64Array;
}

/** The nodes from `first` to `last`. The values at those two are given. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** What a solve keeps for the next one: its start is the set of nodes that were on the obstacle. */
export interface Workspace {
  readonly touching: Uint8Array;
  readonly factors: Float64Array;
}

/** A node leaves or joins the obstacle only for more than rounding error, or the iteration could cycle. */
const ROUNDOFF = 64 * Number.EPSILON;

/**
 * Solves min(A·v − b, v − obstacle) = 0 by policy iteration (Howard), which for such a matrix ends after at most one
 * pass per node, and usually two or three. Returns whether it did.
 */
export function solveAbove(
  matrix: Tridiagonal,
  right: Float64Array,
  obstacle: Float64Array | undefined,
  span: Span,
  workspace: Workspace,
  values: Float64Array,
): boolean {
  for (let pass = span.first; pass <= span.last + 1; pass++) {
    eliminate(matrix, right, obstacle ?? right, span, workspace, values);
    if (!obstacle || !improvePolicy(matrix, right, obstacle, span, workspace.touching, values)) return true;
  }
  return false;
}

/** Thomas's algorithm, with the touching nodes held on the obstacle. */
function eliminate(
  { below, diagonal, above }: Tridiagonal,
  right: Float64Array,
  obstacle: Float64Array,
  { first, last }: Span,
  { touching, factors }: Workspace,
  values: Float64Array,
): void {
  factors[first] = 0;
  for (let node = first + 1; node < last; node++) {
    const pivot = touching[node] ? 0 : 1 / (diagonal[node] - below[node] * factors[node - 1]);
    factors[node] = above[node] * pivot;
    values[node] = touching[node] ? obstacle[node] : (right[node] - below[node] * values[node - 1]) * pivot;
  }
  for (let node = last - 1; node > first; node--) values[node] -= factors[node] * values[node + 1];
}

/** Returns whether any node changed sides. */
function improvePolicy(
  { below, diagonal, above }: Tridiagonal,
  right: Float64Array,
  obstacle: Float64Array,
  { first, last }: Span,
  touching: Uint8Array,
  values: Float64Array,
): boolean {
  let changed = false;
  for (let node = first + 1; node < last; node++) {
    const waiting = (right[node] - below[node] * values[node - 1] - above[node] * values[node + 1]) / diagonal[node];
    const gain = obstacle[node] - waiting;
    const touches = Number(gain > 0);
    if (touches === touching[node] || Math.abs(gain) <= ROUNDOFF * Math.abs(waiting) + 1e-200) continue;
    touching[node] = touches;
    changed = true;
  }
  return changed;
}

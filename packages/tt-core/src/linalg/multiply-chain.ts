import { ASSIGN } from "./block";
import { checkMatrix, type Matrix } from "./matrix";
import { workspace } from "./workspace";

/** One factor I ⊗ map ⊗ I of a chain. The identity on its left has the order `outer`; the other fills up the size. */
export interface ChainLink {
  readonly map: Matrix;
  readonly outer: number;
}

/**
 * Applies each link in turn to a dense tensor, as (outer, j, inner) → (outer, i, inner). The results in between never
 * leave the kernels' memory, and no index is moved.
 *
 * @throws RangeError if a link does not divide the size that the one before it left.
 */
export function multiplyChain(links: readonly ChainLink[], data: Float64Array): Float64Array {
  const space = workspace();
  let [from, size] = [space.put(data), data.length];
  for (const { map, outer } of links) {
    checkMatrix("multiplyChain", map);
    const { rows, cols } = map;
    const inner = size / (outer * cols);
    if (outer >>> 0 !== outer || !Number.isInteger(inner)) {
      throw new RangeError(`multiplyChain: ${size} entries do not split into ${outer} blocks of ${cols} rows.`);
    }
    size = outer * rows * inner;
    const [left, to] = [space.put(map.data), space.allocate(size)];
    if (inner === 1) {
      space.kernels.gemm(outer, rows, cols, ASSIGN, from, cols, 1, left, 1, cols, to, rows);
    } else {
      for (let block = 0; block < outer; block++) {
        const [source, target] = [from + 8 * block * cols * inner, to + 8 * block * rows * inner];
        space.kernels.gemm(rows, inner, cols, ASSIGN, left, cols, 1, source, inner, 1, target, inner);
      }
    }
    from = to;
  }
  return space.take(from, size);
}

// Multiplies vectors by weighted sums of neighbouring slices of a core. Points that use the same slices cost one
// matrix product, (point, a) × (a, node, b) → (point, node, b), and then a sum over the nodes.
import { ASSIGN, gemm } from "./gemm";
import { addProduct, at, copy, get, integer, set } from "./vector";

/** Rows of one product: few enough for it to stay in the cache. */
const BATCH = 64;

/** (a, node, b) → (node, a, b) */
export function putNodesFirst(left: i32, nodes: i32, right: i32, from: usize, to: usize): void {
  for (let a = 0; a < left; a++) {
    for (let node = 0; node < nodes; node++)
      copy(right, at(from, (a * nodes + node) * right), at(to, (node * left + a) * right));
  }
}

/**
 * Serves the points order[start] to order[end − 1], of `count` in all. Entry (a, node, b) of their slices is
 * slices[a·sliceRow + (node·outer + b)·sliceCol]. Each of the `sets` of weights (count × width, by place in the order)
 * gives one result (count × outer, by point). Null vectors are all 1. Needs 64·(inner + width·outer) entries of work.
 */
export function blendPoints(
  start: i32,
  end: i32,
  count: i32,
  order: usize,
  vectors: usize,
  inner: i32,
  slices: usize,
  sliceRow: i32,
  sliceCol: i32,
  width: i32,
  outer: i32,
  sets: i32,
  weights: usize,
  results: usize,
  work: usize,
): void {
  const length = width * outer;
  const products = vectors ? at(work, BATCH * inner) : slices;
  for (let first = start; first < end; first += BATCH) {
    const batch = min(BATCH, end - first);
    if (vectors) {
      for (let i = 0; i < batch; i++) copy(inner, at(vectors, integer(order, first + i) * inner), at(work, i * inner));
      gemm(batch, length, inner, ASSIGN, work, inner, 1, slices, sliceRow, sliceCol, products, length);
    }
    for (let i = 0; i < batch; i++) {
      const rows = at(products, vectors ? i * length : 0);
      for (let k = 0; k < sets; k++) {
        const result = at(results, (k * count + integer(order, first + i)) * outer);
        combineRows(width, outer, at(weights, (k * count + first + i) * width), rows, result);
      }
    }
  }
}

/** y = Σᵢ weights[i]·(row i of the row-major m × n matrix) */
function combineRows(m: i32, n: i32, weights: usize, rows: usize, y: usize): void {
  let j = 0;
  for (; j + 8 <= n; j += 8) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let i = 0, row = at(rows, j); i < m; i++, row = at(row, n)) {
      const weight = v128.load64_splat(at(weights, i));
      sum0 = addProduct(sum0, weight, v128.load(row));
      sum1 = addProduct(sum1, weight, v128.load(row, 16));
      sum2 = addProduct(sum2, weight, v128.load(row, 32));
      sum3 = addProduct(sum3, weight, v128.load(row, 48));
    }
    v128.store(at(y, j), sum0);
    v128.store(at(y, j), sum1, 16);
    v128.store(at(y, j), sum2, 32);
    v128.store(at(y, j), sum3, 48);
  }
  for (; j + 2 <= n; j += 2) {
    let sum = f64x2.splat(0);
    for (let i = 0; i < m; i++)
      sum = addProduct(sum, v128.load64_splat(at(weights, i)), v128.load(at(rows, i * n + j)));
    v128.store(at(y, j), sum);
  }
  if (j < n) {
    let sum: f64 = 0;
    for (let i = 0; i < m; i++) sum += get(weights, i) * get(rows, i * n + j);
    set(y, j, sum);
  }
}

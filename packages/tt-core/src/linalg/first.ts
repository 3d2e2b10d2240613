import { matrix, transpose, type Matrix } from "./matrix";
import { workspace } from "./workspace";

export interface MultiplyOptions {
  readonly transposeA?: boolean;
  readonly transposeB?: boolean;
  readonly out?: Float64Array;
}
export function multiply(a: Matrix, b: Matrix, { transposeA, transposeB, out }: MultiplyOptions = {}): Matrix {
  const m = transposeA ? a.cols : a.rows,
    k = transposeA ? a.rows : a.cols,
    n = transposeB ? b.rows : b.cols;
  if (k !== (transposeB ? b.cols : b.rows))
    throw new RangeError(`multiply: cannot multiply ${m} × ${k} by ${transposeB ? b.cols : b.rows} × ${n}.`);
  const w = workspace();
  const pa = w.put(a.data),
    pb = w.put(b.data),
    c = w.allocate(m * n);
  w.kernels.gemm(
    m,
    n,
    k,
    0,
    pa,
    transposeA ? 1 : k,
    transposeA ? m : 1,
    pb,
    transposeB ? 1 : n,
    transposeB ? k : 1,
    c,
    n,
  );
  if (!out) return { rows: m, cols: n, data: w.take(c, m * n) };
  out.set(w.heap.subarray(c / 8, c / 8 + m * n));
  return { rows: m, cols: n, data: out.subarray(0, m * n) };
}
export interface Qr {
  readonly q: Matrix;
  readonly r: Matrix;
}
export interface PivotedQr extends Qr {
  readonly columns: Int32Array;
  readonly rank: number;
}
export interface PivotedQrOptions {
  readonly tolerance?: number;
  readonly maxRank?: number;
}
function anyQr(a: Matrix, options?: PivotedQrOptions): PivotedQr {
  const { rows: m, cols: n } = a,
    w = workspace();
  const p = w.transposed(m, n, w.put(a.data)),
    unit = w.normalize("qr", a, p),
    tau = w.allocate(n),
    order = w.allocate(n);
  let rank = Math.min(m, n),
    columns = Int32Array.from({ length: n }, (_, j) => j);
  if (options) {
    rank = w.kernels.factorPivotedQr(
      m,
      n,
      p,
      m,
      tau,
      order,
      options.tolerance ?? 0,
      Math.min(rank, options.maxRank ?? rank),
      w.allocate(2 * n),
    );
    columns = Int32Array.from(w.take(order, n));
  } else w.kernels.factorQr(m, n, p, m, tau);
  const r = matrix(rank, n);
  for (let i = 0; i < rank; i++)
    for (let j = i; j < n; j++) r.data[i * n + columns[j]] = unit * w.heap[p / 8 + j * m + i];
  w.kernels.formQ(m, rank, p, m, tau);
  return { q: matrix(m, rank, w.take(w.transposed(rank, m, p), m * rank)), r, columns, rank };
}
export function qr(a: Matrix): Qr {
  return anyQr(a);
}
export function pivotedQr(a: Matrix, options: PivotedQrOptions = {}): PivotedQr {
  return anyQr(a, options);
}
export interface Svd {
  readonly u: Matrix;
  readonly values: Float64Array;
  readonly vt: Matrix;
}
export function svd(a: Matrix): Svd {
  if (a.rows < a.cols) {
    const t = svd(transpose(a));
    return { u: transpose(t.vt), values: t.values, vt: transpose(t.u) };
  }
  const { q, r } = qr(a),
    n = a.cols,
    w = workspace();
  const p = w.transposed(n, n, w.put(r.data)),
    unit = w.normalize("svd", r, p),
    d = w.allocate(n),
    v = w.allocate(n * n);
  if (n > 0 && !w.kernels.factorSvd(n, p, d, v, w.allocate(4 * n))) throw new Error("svd did not converge.");
  w.kernels.scale(n, unit, d);
  const values = w.take(d, n),
    vt = matrix(n, n, w.take(v, n * n));
  return { u: multiply(q, matrix(n, n, w.take(p, n * n)), { transposeB: true }), values, vt };
}
export interface Lu {
  readonly rows: Int32Array;
  readonly singular: boolean;
  readonly packed: Matrix;
}
export function lu(a: Matrix): Lu {
  const { rows: m, cols: n } = a,
    w = workspace(),
    k = Math.min(m, n);
  const p = w.transposed(m, n, w.put(a.data)),
    swaps = w.allocate(k);
  w.finite("lu", a, p);
  if (k > 0) w.kernels.factorLu(m, k, p, m, swaps);
  w.kernels.swapRows(0, k, swaps, n - k, p + 8 * m * k, m);
  w.kernels.solveUnitLower(k, n - k, p, m, p + 8 * m * k, m);
  const rows = new Int32Array(m).map((_, i) => i);
  let singular = false;
  for (let i = 0; i < k; i++) {
    const j = w.heap[swaps / 8 + i];
    [rows[i], rows[j]] = [rows[j], rows[i]];
    singular ||= w.heap[p / 8 + i * m + i] === 0;
  }
  return { rows, singular, packed: matrix(m, n, w.take(w.transposed(n, m, p), m * n)) };
}
export function solveLu({ rows, singular, packed }: Lu, b: Matrix): Matrix {
  const n = packed.rows,
    k = b.cols;
  if (packed.cols !== n || b.rows !== n)
    throw new RangeError("solveLu: needs a square matrix and a right-hand side with as many rows.");
  if (singular) throw new RangeError("solveLu: the matrix is singular.");
  const w = workspace(),
    p = w.transposed(n, n, w.put(packed.data)),
    x = w.allocate(n * k);
  for (let i = 0; i < n; i++) for (let j = 0; j < k; j++) w.heap[x / 8 + j * n + i] = b.data[rows[i] * k + j];
  w.kernels.solveUnitLower(n, k, p, n, x, n);
  w.kernels.solveUpper(n, k, p, n, x, n);
  return matrix(n, k, w.take(w.transposed(k, n, x), n * k));
}
export function solve(a: Matrix, b: Matrix): Matrix {
  return solveLu(lu(a), b);
}
export function cholesky(a: Matrix): Matrix | undefined {
  const w = workspace(),
    p = w.put(a.data);
  w.finite("cholesky", a, p);
  return w.kernels.factorCholesky(a.rows, p) ? matrix(a.rows, a.rows, w.take(p, a.data.length)) : undefined;
}
export interface SymmetricEigen {
  readonly values: Float64Array;
  readonly vectors: Matrix;
}
export function symmetricEigen(a: Matrix): SymmetricEigen {
  const n = a.rows,
    w = workspace(),
    p = w.put(a.data),
    unit = w.normalize("symmetricEigen", a, p),
    d = w.allocate(n),
    v = w.allocate(n * n);
  if (!w.kernels.factorEigen(n, p, d, v, w.allocate(3 * n))) throw new Error("symmetricEigen did not converge.");
  const found = w.take(d, n),
    order = [...found.keys()].sort((i, j) => found[j] - found[i]),
    vectors = matrix(n, n);
  order.forEach((from, j) => {
    for (let i = 0; i < n; i++) vectors.data[i * n + j] = w.heap[v / 8 + from * n + i];
  });
  return { values: Float64Array.from(order, (j) => unit * found[j]), vectors };
}

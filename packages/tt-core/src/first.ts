import { matrix, multiply, qr, svd, transpose, type Matrix } from "./linalg";
import { createRandom } from "./random";
import type { Core, OperatorCore, TensorTrain, TrainOperator } from "./types";
type T = TensorTrain;
type O = TrainOperator;
export interface RoundOptions {
  readonly tolerance?: number;
  readonly maxRank?: number;
}
const core = (
  left: number,
  size: number,
  right: number,
  data: Float64Array = new Float64Array(left * size * right),
): Core => ({ left, size, right, data });
const tall = (c: Core): Matrix => matrix(c.left * c.size, c.right, c.data);
const wide = (c: Core): Matrix => matrix(c.left, c.size * c.right, c.data);
const product = (x: readonly number[]): number => x.reduce((p, q) => p * q, 1);
export function train(cores: readonly Core[]): T {
  cores.forEach((c, k) => {
    if (c.left !== (k ? cores[k - 1].right : 1) || c.data.length !== c.left * c.size * c.right)
      throw new RangeError(`train: core ${k} does not fit.`);
  });
  if (cores.at(-1)?.right !== 1) throw new RangeError("train: the last rank must be 1.");
  return { cores };
}
export const sizesOf = (x: T): number[] => x.cores.map((c) => c.size);
export const ranksOf = (x: T | O): number[] => [1, ...x.cores.map((c) => c.right)];
export const maxRankOf = (x: T | O): number => Math.max(...ranksOf(x));
export const rankOne = (v: readonly ArrayLike<number>[]): T =>
  train(v.map((x) => core(1, x.length, 1, Float64Array.from(x))));
export const constant = (sizes: readonly number[], value: number): T =>
  rankOne(sizes.map((n, k) => new Float64Array(n).fill(k ? 1 : value)));
export function randomTrain(sizes: readonly number[], rank: number, seed = 1): T {
  const random = createRandom(seed),
    bond = (k: number): number => Math.min(rank, product(sizes.slice(0, k)), product(sizes.slice(k)));
  return train(
    sizes.map((n, k) =>
      core(
        bond(k),
        n,
        bond(k + 1),
        new Float64Array(bond(k) * n * bond(k + 1)).map(() => (2 * random() - 1) * Math.sqrt(3 / bond(k + 1))),
      ),
    ),
  );
}
function split(a: Matrix, bonds: number, { tolerance = 1e-12, maxRank = Infinity }: RoundOptions): [Matrix, Matrix] {
  const { u, values, vt } = svd(a),
    top = values[0] || 1;
  const allowed = (tolerance ** 2 * values.reduce((s, v) => s + (v / top) ** 2, 0)) / bonds;
  let r = values.length;
  for (let tail = 0; r > 1 && ((tail += (values[r - 1] / top) ** 2) <= allowed || r > maxRank);) r--;
  const l = matrix(a.rows, r),
    rest = matrix(r, a.cols, vt.data.slice(0, r * a.cols));
  for (let i = 0; i < a.rows; i++) for (let j = 0; j < r; j++) l.data[i * r + j] = u.data[i * u.cols + j];
  for (let j = 0; j < r; j++) for (let i = 0; i < a.cols; i++) rest.data[j * a.cols + i] *= values[j];
  return [l, rest];
}
function sweep(cores: readonly Core[], parts: readonly (readonly number[])[], options: RoundOptions): T {
  const out: Core[] = [],
    bonds = parts.flat().length - 1;
  let carry = matrix(1, 1, [1]);
  cores.forEach((c, k) => {
    carry = multiply(carry, wide(c));
    for (const n of parts[k]) {
      const left = carry.rows;
      if (out.length === bonds) {
        out.push(core(left, n, 1, carry.data));
        return;
      }
      const [l, rest] = split(matrix(left * n, carry.cols / n, carry.data), bonds, options);
      out.push(core(left, n, l.cols, l.data));
      carry = rest;
    }
  });
  return { cores: out };
}
export const fromDense = (data: ArrayLike<number>, sizes: readonly number[], options: RoundOptions = {}): T =>
  sweep([core(1, product(sizes), 1, Float64Array.from(data))], [sizes], options);
export function orthogonalize(x: T, centre: number): T {
  const c = [...x.cores];
  for (let k = 0; k < centre; k++) {
    const { q, r } = qr(tall(c[k]));
    c[k] = core(c[k].left, c[k].size, q.cols, q.data);
    c[k + 1] = core(q.cols, c[k + 1].size, c[k + 1].right, multiply(r, wide(c[k + 1])).data);
  }
  for (let k = c.length - 1; k > centre; k--) {
    const { q, r } = qr(transpose(wide(c[k])));
    c[k] = core(q.cols, c[k].size, c[k].right, transpose(q).data);
    c[k - 1] = core(c[k - 1].left, c[k - 1].size, q.cols, multiply(tall(c[k - 1]), r, { transposeB: true }).data);
  }
  return { cores: c };
}
export const round = (x: T, options: RoundOptions = {}): T =>
  sweep(
    orthogonalize(x, 0).cores,
    x.cores.map((c) => [c.size]),
    options,
  );
export const quantize = (x: T, options: RoundOptions = {}): T =>
  sweep(
    orthogonalize(x, 0).cores,
    x.cores.map((c) => new Array<number>(Math.log2(c.size)).fill(2)),
    options,
  );
const merge = (a: Core, b: Core): Core => core(a.left, a.size * b.size, b.right, multiply(tall(a), wide(b)).data);
function groups<C>(cores: readonly C[], counts: readonly number[]): C[][] {
  let at = 0;
  return counts.map((n) => cores.slice(at, (at += n)));
}
export const fuse = (x: T, counts: readonly number[]): T => ({
  cores: groups(x.cores, counts).map((g) => g.reduce(merge)),
});
export const toDense = (x: T): Float64Array => x.cores.reduce(merge, core(1, 1, 1, Float64Array.of(1))).data;
export const scale = (x: T, f: number): T => ({
  cores: x.cores.map((c, k) => (k ? c : { ...c, data: c.data.map((v) => v * f) })),
});
export function add(x: T, y: T): T {
  if (String(sizesOf(x)) !== String(sizesOf(y)))
    throw new RangeError(`add: sizes ${sizesOf(x)} and ${sizesOf(y)} differ.`);
  return {
    cores: x.cores.map((a, k) => {
      const b = y.cores[k],
        l = k ? a.left : 0,
        r = k < x.cores.length - 1 ? a.right : 0,
        c = core(l + b.left, a.size, r + b.right);
      for (let i = 0; i < a.left * a.size; i++)
        for (let j = 0; j < a.right; j++) c.data[i * c.right + j] = a.data[i * a.right + j];
      for (let i = 0; i < b.left * b.size; i++)
        for (let j = 0; j < b.right; j++) c.data[(i + l * a.size) * c.right + r + j] += b.data[i * b.right + j];
      return c;
    }),
  };
}
export const subtract = (x: T, y: T): T => add(x, scale(y, -1));
export const kronecker = (...xs: T[]): T => ({ cores: xs.flatMap((x) => x.cores) });
export const hadamard = (x: T, y: T): T => apply(diagonal(x), y);
export const inner = (x: T, y: T): number =>
  x.cores.reduce(
    (m, a, k) =>
      multiply(tall(a), matrix(a.left * a.size, y.cores[k].right, multiply(m, wide(y.cores[k])).data), {
        transposeA: true,
      }),
    matrix(1, 1, [1]),
  ).data[0];
export const norm = (x: T): number => orthogonalize(x, 0).cores[0].data.reduce((s, v) => Math.hypot(s, v), 0);
function pick(c: Core, i: number): Core {
  const o = core(c.left, 1, c.right);
  for (let a = 0; a < c.left; a++)
    for (let b = 0; b < c.right; b++) o.data[a * c.right + b] = c.data[(a * c.size + i) * c.right + b];
  return o;
}
export function slice(x: T, mode: number, index: number): T {
  const c = [...x.cores];
  c[mode] = pick(c[mode], index);
  const k = Math.max(0, mode - 1);
  c.splice(k, 2, merge(c[k], c[k + 1]));
  return { cores: c };
}
export const roundSum = (xs: readonly T[], options: RoundOptions = {}): T => round(xs.reduce(add), options);
export const applyAndRound = (a: O, x: T, options: RoundOptions = {}): T => round(apply(a, x), options);
const flat = (a: O): T => ({ cores: a.cores.map((c) => core(c.left, c.rows * c.cols, c.right, c.data)) });
const like = (x: T, a: { cores: readonly { rows: number; cols: number }[] }): O => ({
  cores: x.cores.map((c, k) => ({
    left: c.left,
    rows: a.cores[k].rows,
    cols: a.cores[k].cols,
    right: c.right,
    data: c.data,
  })),
});
const zero = (left: number, rows: number, cols: number, right: number): OperatorCore => ({
  left,
  rows,
  cols,
  right,
  data: new Float64Array(left * rows * cols * right),
});
function each(c: OperatorCore, f: (v: number, a: number, i: number, j: number, b: number) => void): void {
  for (let a = 0, p = 0; a < c.left; a++)
    for (let i = 0; i < c.rows; i++)
      for (let j = 0; j < c.cols; j++)
        for (let b = 0; b < c.right; b++, p++) if (c.data[p] !== 0) f(c.data[p], a, i, j, b);
}
export function compose(x: O, y: O): O {
  if (String(x.cores.map((c) => c.cols)) !== String(y.cores.map((c) => c.rows)))
    throw new RangeError("compose: sizes differ.");
  return {
    cores: x.cores.map((p, k) => {
      const q = y.cores[k],
        o = zero(p.left * q.left, p.rows, q.cols, p.right * q.right);
      each(p, (v, a, i, j, b) => {
        for (let c = 0; c < q.left; c++)
          for (let l = 0; l < q.cols; l++) {
            const to = (((a * q.left + c) * o.rows + i) * o.cols + l) * o.right + b * q.right,
              from = ((c * q.rows + j) * q.cols + l) * q.right;
            for (let e = 0; e < q.right; e++) o.data[to + e] += v * q.data[from + e];
          }
      });
      return o;
    }),
  };
}
export const apply = (a: O, x: T): T =>
  flat(compose(a, like(x, { cores: x.cores.map((c) => ({ rows: c.size, cols: 1 })) })));
export const addOperators = (...ops: O[]): O => like(ops.map(flat).reduce(add), ops[0]);
export const scaleOperator = (a: O, f: number): O => like(scale(flat(a), f), a);
export const roundOperator = (a: O, options: RoundOptions = {}): O => like(round(flat(a), options), a);
export const kroneckerOperators = (...ops: O[]): O => ({ cores: ops.flatMap((a) => a.cores) });
export const diagonal = (x: T): O => ({
  cores: x.cores.map((c) => {
    const o = zero(c.left, c.size, c.size, c.right);
    each({ ...c, rows: c.size, cols: 1 }, (v, a, i, _, b) => {
      o.data[((a * c.size + i) * c.size + i) * c.right + b] = v;
    });
    return o;
  }),
});
export const identityOperator = (sizes: readonly number[]): O => diagonal(constant(sizes, 1));
export const transposeOperator = (x: O): O => ({
  cores: x.cores.map((c) => {
    const o = zero(c.left, c.cols, c.rows, c.right);
    each(c, (v, a, i, j, b) => {
      o.data[((a * c.cols + j) * c.rows + i) * c.right + b] = v;
    });
    return o;
  }),
});
function mergeOperators(p: OperatorCore, q: OperatorCore): OperatorCore {
  const o = zero(p.left, p.rows * q.rows, p.cols * q.cols, q.right),
    n = q.cols * q.right;
  each(p, (v, a, i, j, b) => {
    for (let k = 0; k < q.rows; k++) {
      const to = ((a * o.rows + i * q.rows + k) * p.cols + j) * n,
        from = (b * q.rows + k) * n;
      for (let e = 0; e < n; e++) o.data[to + e] += v * q.data[from + e];
    }
  });
  return o;
}
export const fuseOperator = (a: O, counts: readonly number[]): O => ({
  cores: groups(a.cores, counts).map((g) => g.reduce(mergeOperators)),
});
export function operatorToDense(a: O): Matrix {
  const c = a.cores.reduce(mergeOperators);
  return matrix(c.rows, c.cols, c.data.slice());
}
export function operatorFromDense(
  m: Matrix,
  rows: readonly number[],
  cols: readonly number[],
  options: RoundOptions = {},
): O {
  let offsets = [0];
  rows.forEach((r, k) => {
    const down = product(rows.slice(k + 1)) * m.cols,
      across = product(cols.slice(k + 1));
    offsets = offsets.flatMap((o) =>
      Array.from({ length: r * cols[k] }, (_, p) => o + Math.floor(p / cols[k]) * down + (p % cols[k]) * across),
    );
  });
  return like(
    fromDense(
      offsets.map((o) => m.data[o]),
      rows.map((r, k) => r * cols[k]),
      options,
    ),
    { cores: rows.map((r, k) => ({ rows: r, cols: cols[k] })) },
  );
}

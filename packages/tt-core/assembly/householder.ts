// Householder reflectors I − τ·v·vᵀ with v[0] = 1, on column-major matrices.
import { addLanes, addProduct, addScaled, at, clear, dot, get, scale, set, TINY_SQUARE } from "./vector";

const LIFT: f64 = 4.149515568880993e180; // 2⁶⁰⁰

/** Finds the reflector that maps x to β·e₀. Leaves β in x[0] and v[1…] below it, and returns τ. */
export function makeReflector(n: i32, x: usize): f64 {
  let tail = dot(n - 1, at(x, 1), at(x, 1));
  let drop: f64 = 1;
  if (tail + get(x, 0) * get(x, 0) < TINY_SQUARE) {
    // The squares underflow, which would cost the reflector its orthogonality.
    scale(n, LIFT, x);
    drop = 1 / LIFT;
    tail = dot(n - 1, at(x, 1), at(x, 1));
  }
  const head = get(x, 0);
  if (tail === 0) {
    set(x, 0, head * drop);
    return 0;
  }
  const beta = -copysign(sqrt(head * head + tail), head);
  scale(n - 1, 1 / (head - beta), at(x, 1));
  set(x, 0, beta * drop);
  return (beta - head) / beta;
}

/** A ← (I − τ·v·vᵀ)·A. The stored v[0] is ignored. */
export function reflectColumns(m: i32, n: i32, tau: f64, v: usize, a: usize, stride: i32): void {
  if (tau === 0) return;
  const head = get(v, 0);
  set(v, 0, 1);
  let j = 0;
  for (; j + 4 <= n; j += 4) reflectFourColumns(m, tau, v, at(a, j * stride), stride);
  for (; j < n; j++) addScaled(m, -tau * dot(m, v, at(a, j * stride)), v, at(a, j * stride));
  set(v, 0, head);
}

/** A ← A·(I − τ·v·vᵀ), with m entries of work. The stored v[0] is ignored. */
export function reflectRows(m: i32, n: i32, tau: f64, v: usize, a: usize, stride: i32, work: usize): void {
  if (tau === 0) return;
  const head = get(v, 0);
  set(v, 0, 1);
  clear(work, m);
  const grouped = n & ~3;
  for (let j = 0; j < grouped; j += 4) addFourColumns(m, at(v, j), at(a, j * stride), stride, work);
  for (let j = grouped; j < n; j++) addScaled(m, get(v, j), at(a, j * stride), work);
  scale(m, -tau, work);
  for (let j = 0; j < grouped; j += 4) {
    addToFourColumns(m, get(v, j), get(v, j + 1), get(v, j + 2), get(v, j + 3), work, at(a, j * stride), stride);
  }
  for (let j = grouped; j < n; j++) addScaled(m, get(v, j), work, at(a, j * stride));
  set(v, 0, head);
}

// Four columns at a time share each load of the vector, and keep the adders busy.

function reflectFourColumns(m: i32, tau: f64, v: usize, a: usize, stride: i32): void {
  const step = (stride as usize) << 3;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let row = a;
  let source = v;
  for (const end = at(v, m & ~1); source < end; source += 16, row += 16) {
    const x = v128.load(source);
    sum0 = addProduct(sum0, x, v128.load(row));
    sum1 = addProduct(sum1, x, v128.load(row + step));
    sum2 = addProduct(sum2, x, v128.load(row + 2 * step));
    sum3 = addProduct(sum3, x, v128.load(row + 3 * step));
  }
  if (m & 1) {
    const x = v128.load64_zero(source);
    sum0 = addProduct(sum0, x, v128.load64_zero(row));
    sum1 = addProduct(sum1, x, v128.load64_zero(row + step));
    sum2 = addProduct(sum2, x, v128.load64_zero(row + 2 * step));
    sum3 = addProduct(sum3, x, v128.load64_zero(row + 3 * step));
  }
  addToFourColumns(
    m,
    -tau * addLanes(sum0),
    -tau * addLanes(sum1),
    -tau * addLanes(sum2),
    -tau * addLanes(sum3),
    v,
    a,
    stride,
  );
}

/** Column j of A += fⱼ·x */
function addToFourColumns(m: i32, f0: f64, f1: f64, f2: f64, f3: f64, x: usize, a: usize, stride: i32): void {
  const step = (stride as usize) << 3;
  const factor0 = f64x2.splat(f0);
  const factor1 = f64x2.splat(f1);
  const factor2 = f64x2.splat(f2);
  const factor3 = f64x2.splat(f3);
  for (const end = at(x, m & ~1); x < end; x += 16, a += 16) {
    const pair = v128.load(x);
    const sum0 = addProduct(v128.load(a), factor0, pair);
    const sum1 = addProduct(v128.load(a + step), factor1, pair);
    const sum2 = addProduct(v128.load(a + 2 * step), factor2, pair);
    const sum3 = addProduct(v128.load(a + 3 * step), factor3, pair);
    v128.store(a, sum0);
    v128.store(a + step, sum1);
    v128.store(a + 2 * step, sum2);
    v128.store(a + 3 * step, sum3);
  }
  if (m & 1) {
    const last = get(x, 0);
    set(a, 0, get(a, 0) + f0 * last);
    set(a, stride, get(a, stride) + f1 * last);
    set(a, 2 * stride, get(a, 2 * stride) + f2 * last);
    set(a, 3 * stride, get(a, 3 * stride) + f3 * last);
  }
}

/** y += Σⱼ factors[j]·(column j of A) */
function addFourColumns(m: i32, factors: usize, a: usize, stride: i32, y: usize): void {
  const step = (stride as usize) << 3;
  const factor0 = v128.load64_splat(factors);
  const factor1 = v128.load64_splat(factors, 8);
  const factor2 = v128.load64_splat(factors, 16);
  const factor3 = v128.load64_splat(factors, 24);
  for (const end = at(y, m & ~1); y < end; y += 16, a += 16) {
    let sum = addProduct(v128.load(y), factor0, v128.load(a));
    sum = addProduct(sum, factor1, v128.load(a + step));
    sum = addProduct(sum, factor2, v128.load(a + 2 * step));
    v128.store(y, addProduct(sum, factor3, v128.load(a + 3 * step)));
  }
  if (m & 1) for (let j = 0; j < 4; j++) set(y, 0, get(y, 0) + get(factors, j) * get(a, j * stride));
}

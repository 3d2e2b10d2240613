// Householder reflectors I − τ·v·vᵀ with v[0] = 1, on column-major matrices.
import { addScaled, at, clear, dot, get, scale, set } from "./vector";

const TINY_SQUARE: f64 = 1e-280;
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
  for (let j = 0; j < n; j++) addScaled(m, -tau * dot(m, v, at(a, j * stride)), v, at(a, j * stride));
  set(v, 0, head);
}

/** A ← A·(I − τ·v·vᵀ), with m entries of work. The stored v[0] is ignored. */
export function reflectRows(m: i32, n: i32, tau: f64, v: usize, a: usize, stride: i32, work: usize): void {
  if (tau === 0) return;
  const head = get(v, 0);
  set(v, 0, 1);
  clear(work, m);
  for (let j = 0; j < n; j++) addScaled(m, get(v, j), at(a, j * stride), work);
  for (let j = 0; j < n; j++) addScaled(m, -tau * get(v, j), work, at(a, j * stride));
  set(v, 0, head);
}

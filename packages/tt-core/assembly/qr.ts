// QR factorizations of column-major matrices, stored as in LAPACK: R on and above the diagonal, reflectors below.
import { makeReflector, reflectColumns } from "./householder";
import { at, clear, dot, get, scale, set, swap } from "./vector";

export function factorQr(m: i32, n: i32, a: usize, stride: i32, tau: usize): void {
  for (let j = 0; j < min(m, n); j++) eliminateColumn(m, n, j, a, stride, tau);
}

function eliminateColumn(m: i32, n: i32, j: i32, a: usize, stride: i32, tau: usize): void {
  const corner = at(a, j * stride + j);
  set(tau, j, makeReflector(m - j, corner));
  reflectColumns(m - j, n - j - 1, get(tau, j), corner, at(corner, stride), stride);
}

/** Pivots on columns until what remains is at most `tolerance` of A in Frobenius norm. Returns the rank. */
export function factorPivotedQr(
  m: i32,
  n: i32,
  a: usize,
  stride: i32,
  tau: usize,
  order: usize,
  tolerance: f64,
  maxRank: i32,
  work: usize,
): i32 {
  const squares = work;
  const exact = at(work, n);
  let allowed: f64 = 0;
  for (let j = 0; j < n; j++) {
    set(order, j, j);
    set(squares, j, dot(m, at(a, j * stride), at(a, j * stride)));
    set(exact, j, get(squares, j));
    allowed += tolerance * tolerance * get(squares, j);
  }
  for (let j = 0; j < maxRank; j++) {
    let pivot = j;
    let remaining: f64 = 0;
    for (let i = j; i < n; i++) {
      remaining += get(squares, i);
      if (get(squares, i) > get(squares, pivot)) pivot = i;
    }
    if (j > 0 && remaining <= allowed) return j;
    swap(m, at(a, j * stride), at(a, pivot * stride));
    swap(1, at(order, j), at(order, pivot));
    set(squares, pivot, get(squares, j));
    set(exact, pivot, get(exact, j));
    eliminateColumn(m, n, j, a, stride, tau);
    for (let i = j + 1; i < n; i++) {
      const top = at(a, i * stride + j);
      set(squares, i, get(squares, i) - get(top, 0) * get(top, 0));
      // Downdating cancels: recompute a norm once half of its digits are gone.
      if (get(squares, i) < 1e-8 * get(exact, i)) {
        set(squares, i, dot(m - j - 1, at(top, 1), at(top, 1)));
        set(exact, i, get(squares, i));
      }
    }
  }
  return maxRank;
}

/** Overwrites k reflectors with the first k columns of their product. */
export function formQ(m: i32, k: i32, a: usize, stride: i32, tau: usize): void {
  for (let j = k - 1; j >= 0; j--) {
    const corner = at(a, j * stride + j);
    reflectColumns(m - j, k - j - 1, get(tau, j), corner, at(corner, stride), stride);
    scale(m - j, -get(tau, j), corner);
    set(corner, 0, 1 - get(tau, j));
    clear(at(a, j * stride), j);
  }
}

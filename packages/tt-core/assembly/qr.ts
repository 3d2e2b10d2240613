// QR factorizations of column-major matrices, stored as in LAPACK: R on and above the diagonal, reflectors below.
import { makeReflector, reflectColumns } from "./householder";
import { at, clear, copy, dot, get, largestMagnitude, scale, set, swap, swapEntries } from "./vector";

export function factorQr(m: i32, n: i32, a: usize, stride: i32, tau: usize): void {
  for (let j = 0; j < min(m, n); j++) eliminateColumn(m, n, j, a, stride, tau);
}

function eliminateColumn(m: i32, n: i32, j: i32, a: usize, stride: i32, tau: usize): void {
  const corner = at(a, j * stride + j);
  set(tau, j, makeReflector(m - j, corner));
  reflectColumns(m - j, n - j - 1, get(tau, j), corner, at(corner, stride), stride);
}

/**
 * Pivots on columns until what remains is at most `tolerance` of A in Frobenius norm (Businger and Golub 1965), with
 * 2n entries of work. Returns the rank, and leaves the norm of what remains in work[0].
 */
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
  let j = 0;
  for (; ; j++) {
    let pivot = j;
    let remaining: f64 = 0;
    for (let i = j; i < n; i++) {
      remaining += get(squares, i);
      if (get(squares, i) > get(squares, pivot)) pivot = i;
    }
    if (j >= maxRank || (j > 0 && remaining <= allowed)) {
      set(work, 0, j < m ? sqrt(remaining) : 0);
      break;
    }
    swap(m, at(a, j * stride), at(a, pivot * stride));
    swapEntries(at(order, j), at(order, pivot));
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
  return j;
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

/** Writes the first k rows of R as a column-major matrix. With an `order`, column j goes to column order[j]. */
export function extractR(k: i32, n: i32, a: usize, stride: i32, order: usize, r: usize): void {
  clear(r, k * n);
  for (let j = 0; j < n; j++) copy(min(j + 1, k), at(a, j * stride), at(r, (order ? (get(order, j) as i32) : j) * k));
}

/** Divides each column by a power of two near its length, and lists the divisors. */
export function equilibrate(m: i32, n: i32, a: usize, divisors: usize): void {
  for (let j = 0; j < n; j++) {
    const column = at(a, j * m);
    const square = dot(m, column, column);
    const size = square > 1e-200 && square < 1e200 ? sqrt(square) : largestMagnitude(m, column);
    // Clearing the mantissa leaves the power of two below.
    const divisor = reinterpret<f64>((reinterpret<i64>(min(max(size, 1e-300), 1e300)) >> 52) << 52);
    scale(m, 1 / divisor, column);
    set(divisors, j, divisor);
  }
}

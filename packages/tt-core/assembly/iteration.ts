// What the QR iterations for singular values and for eigenvalues share.
import { at, get, hypotenuse, swap, swapEntries } from "./vector";

/**
 * The size, relative to the matrix, below which a QR iteration drops a coupling. Between values that are equal to an ulp
 * or two the shift is only roundoff, and the coupling stops shrinking, so the bound eases as idle sweeps add up.
 */
export function negligibleShare(idleSweeps: i32): f64 {
  return f64.EPSILON * min<f64>(64, max<f64>(1, idleSweeps - 3));
}

/** The eigenvalue of [a b; b c] that is nearer to c. b must not be zero. */
export function nearerEigenvalue(a: f64, b: f64, c: f64): f64 {
  const gap = 0.5 * (a - c);
  return c - (b * b) / (gap + copysign(hypotenuse(gap, b), gap));
}

/** Sorts the values, largest first, and with them the columns of the square U and V. A null V is left out. */
export function sortDescending(n: i32, values: usize, u: usize, v: usize): void {
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (get(values, i) > get(values, best)) best = i;
    if (best === j) continue;
    swapEntries(at(values, j), at(values, best));
    swap(n, at(u, j * n), at(u, best * n));
    if (v) swap(n, at(v, j * n), at(v, best * n));
  }
}

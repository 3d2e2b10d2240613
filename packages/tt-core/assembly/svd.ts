// The SVD of a square column-major matrix: bidiagonalization, then implicit QR (Golub and Kahan 1965).
// The bidiagonal matrix has d on its diagonal and e above it. A null V is not accumulated.
import { makeReflector, reflectColumns, reflectRows } from "./householder";
import { nearerEigenvalue, negligibleShare, sortDescending } from "./iteration";
import { formQ } from "./qr";
import { at, clear, get, hypotenuse, largestMagnitude, rotate, scale, set } from "./vector";

/**
 * A = U·diag(d)·Vᵀ, with U over A and 4n entries of work. Unless `wantV`, V is only scratch space.
 * Returns whether the iteration converged.
 */
export function factorSvd(n: i32, a: usize, d: usize, v: usize, wantV: bool, work: usize): bool {
  const e = work;
  const leftTau = at(work, n);
  const rightTau = at(work, 2 * n);
  bidiagonalize(n, a, d, e, v, leftTau, rightTau, at(work, 3 * n));
  formQ(n, n, a, n, leftTau);
  if (wantV) formQ(n, n, v, n, rightTau);
  else v = 0;
  if (!diagonalize(n, d, e, a, v)) return false;
  for (let j = 0; j < n; j++) {
    if (v && get(d, j) < 0) scale(n, -1, at(v, j * n));
    set(d, j, abs(get(d, j)));
  }
  sortDescending(n, d, a, v);
  return true;
}

/** Leaves the left reflectors in A and the right ones in V. */
function bidiagonalize(
  n: i32,
  a: usize,
  d: usize,
  e: usize,
  v: usize,
  leftTau: usize,
  rightTau: usize,
  work: usize,
): void {
  clear(v, n * n);
  set(rightTau, 0, 0);
  set(e, n - 1, 0);
  for (let j = 0; j < n; j++) {
    const corner = at(a, j * n + j);
    const rest = n - j - 1;
    set(leftTau, j, makeReflector(n - j, corner));
    reflectColumns(n - j, rest, get(leftTau, j), corner, at(corner, n), n);
    set(d, j, get(corner, 0));
    if (rest === 0) break;
    const row = at(v, (j + 1) * n + j + 1);
    for (let i = 0; i < rest; i++) set(row, i, get(corner, (i + 1) * n));
    set(rightTau, j + 1, makeReflector(rest, row));
    reflectRows(rest, rest, get(rightTau, j + 1), row, at(corner, n + 1), n, work);
    set(e, j, get(row, 0));
  }
}

function diagonalize(n: i32, d: usize, e: usize, u: usize, v: usize): bool {
  const size = max(largestMagnitude(n, d), largestMagnitude(n, e));
  let last = n - 1;
  for (let sweeps = 0, idle = 0; sweeps <= 100 * n; sweeps++, idle++) {
    const negligible = size * negligibleShare(idle);
    for (; last > 0 && abs(get(e, last - 1)) <= negligible; last--) idle = 0;
    if (last === 0) return true;
    let first = last - 1;
    while (first > 0 && abs(get(e, first - 1)) > negligible) first--;
    let zero = first;
    while (zero < last && abs(get(d, zero)) > negligible) zero++;
    if (zero < last) clearRow(n, zero, last, negligible, d, e, u);
    else sweep(n, first, last, d, e, u, v);
  }
  return false;
}

/** A zero on the diagonal stalls the sweeps. Rotating its row away splits the matrix there. */
function clearRow(n: i32, row: i32, last: i32, negligible: f64, d: usize, e: usize, u: usize): void {
  let bulge = get(e, row);
  set(e, row, 0);
  set(d, row, 0);
  for (let j = row + 1; j <= last && abs(bulge) > negligible; j++) {
    const length = hypotenuse(bulge, get(d, j));
    const c = get(d, j) / length;
    const s = bulge / length;
    set(d, j, length);
    rotate(n, c, s, at(u, j * n), at(u, row * n));
    bulge = -s * get(e, j);
    set(e, j, c * get(e, j));
  }
}

/** Wilkinson's shift for BᵀB. The cheaper shift from the last corner of B alone can cycle for ever. */
function shiftOf(first: i32, last: i32, d: usize, e: usize): f64 {
  const above = last - 1 > first ? get(e, last - 2) : 0;
  const p = get(d, last - 1);
  const q = get(e, last - 1);
  const r = get(d, last);
  return nearerEigenvalue(above * above + p * p, p * q, q * q + r * r);
}

/** One shifted QR step on rows `first` to `last`, which chases a bulge down the band. */
function sweep(n: i32, first: i32, last: i32, d: usize, e: usize, u: usize, v: usize): void {
  let head = get(d, first) * get(d, first) - shiftOf(first, last, d, e);
  let bulge = get(d, first) * get(e, first);
  for (let j = first; j < last; j++) {
    // From the right, which moves the bulge below the diagonal.
    let length = hypotenuse(head, bulge);
    const rightC = length === 0 ? 1 : head / length;
    const rightS = length === 0 ? 0 : bulge / length;
    if (j > first) set(e, j - 1, length);
    head = rightC * get(d, j) + rightS * get(e, j);
    bulge = rightS * get(d, j + 1);
    const upper = rightC * get(e, j) - rightS * get(d, j);
    const next = rightC * get(d, j + 1);
    if (v) rotate(n, rightC, rightS, at(v, j * n), at(v, (j + 1) * n));

    // From the left, which moves it above the band again.
    length = hypotenuse(head, bulge);
    const leftC = length === 0 ? 1 : head / length;
    const leftS = length === 0 ? 0 : bulge / length;
    set(d, j, length);
    head = leftC * upper + leftS * next;
    set(d, j + 1, leftC * next - leftS * upper);
    if (j + 1 < last) {
      bulge = leftS * get(e, j + 1);
      set(e, j + 1, leftC * get(e, j + 1));
    }
    rotate(n, leftC, leftS, at(u, j * n), at(u, (j + 1) * n));
  }
  set(e, last - 1, head);
}

// Factorizations of symmetric column-major matrices.
import { makeReflector, reflectColumns, reflectRows } from "./householder";
import { nearerEigenvalue, negligibleShare, sortDescending } from "./iteration";
import { formQ } from "./qr";
import { addScaled, at, clear, dot, get, hypotenuse, rotate, set } from "./vector";

/** A = Uᵀ·U over the upper triangle of A, clearing the rest. Returns whether A is positive definite. */
export function factorCholesky(n: i32, a: usize): bool {
  for (let j = 0; j < n; j++) {
    const column = at(a, j * n);
    for (let i = 0; i < j; i++) set(column, i, (get(column, i) - dot(i, at(a, i * n), column)) / get(a, i * n + i));
    const pivot = get(column, j) - dot(j, column, column);
    if (!(pivot > 0)) return false;
    set(column, j, sqrt(pivot));
    clear(at(column, j + 1), n - j - 1);
  }
  return true;
}

/** A = V·diag(d)·Vᵀ, largest first, with 3n entries of work. Destroys A. Returns whether the iteration converged. */
export function factorEigen(n: i32, a: usize, d: usize, v: usize, work: usize): bool {
  const e = work;
  tridiagonalize(n, a, d, e, v, at(work, n));
  let size: f64 = 0;
  for (let j = 0; j < n; j++) size = max(size, max(abs(get(d, j)), abs(get(e, j))));
  let last = n - 1;
  for (let sweeps = 0, idle = 0; sweeps <= 100 * n; sweeps++, idle++) {
    const negligible = size * negligibleShare(idle);
    for (; last > 0 && abs(get(e, last - 1)) <= negligible; last--) idle = 0;
    if (last === 0) {
      sortDescending(n, d, v, 0);
      return true;
    }
    let first = last - 1;
    while (first > 0 && abs(get(e, first - 1)) > negligible) first--;
    sweep(n, first, last, d, e, v);
  }
  return false;
}

/** Reads the upper triangle of A. */
function tridiagonalize(n: i32, a: usize, d: usize, e: usize, v: usize, work: usize): void {
  const tau = work;
  for (let j = 0; j < n; j++) for (let i = 0; i < j; i++) set(a, i * n + j, get(a, j * n + i));
  clear(v, n * n);
  set(tau, 0, 0);
  for (let j = 1; j < n; j++) {
    const reflector = at(v, j * n + j);
    const corner = at(a, j * n + j);
    addScaled(n - j, 1, at(corner, -n), reflector);
    set(tau, j, makeReflector(n - j, reflector));
    set(e, j - 1, get(reflector, 0));
    reflectColumns(n - j, n - j, get(tau, j), reflector, corner, n);
    reflectRows(n - j, n - j, get(tau, j), reflector, corner, n, at(work, n));
  }
  set(e, n - 1, 0);
  for (let j = 0; j < n; j++) set(d, j, get(a, j * n + j));
  formQ(n, n, v, n, tau);
}

/** One implicit QR step with Wilkinson's shift (Golub and Van Loan, algorithm 8.3.2). */
function sweep(n: i32, first: i32, last: i32, d: usize, e: usize, v: usize): void {
  const shift = nearerEigenvalue(get(d, last - 1), get(e, last - 1), get(d, last));
  let head = get(d, first) - shift;
  let bulge = get(e, first);
  for (let j = first; j < last; j++) {
    const length = hypotenuse(head, bulge);
    const c = length === 0 ? 1 : head / length;
    const s = length === 0 ? 0 : bulge / length;
    if (j > first) set(e, j - 1, length);
    const mixed = s * (get(d, j + 1) - get(d, j)) + 2 * c * get(e, j);
    set(d, j, get(d, j) + s * mixed);
    set(d, j + 1, get(d, j + 1) - s * mixed);
    head = c * mixed - get(e, j);
    set(e, j, head);
    if (j + 1 < last) {
      bulge = s * get(e, j + 1);
      set(e, j + 1, c * get(e, j + 1));
    }
    rotate(n, c, s, at(v, j * n), at(v, (j + 1) * n));
  }
}

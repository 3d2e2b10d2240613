// The SVD of a square column-major matrix: bidiagonalization, then implicit QR (Golub and Kahan 1965).
import { makeReflector, reflectColumns, reflectRows } from "./householder";
import { formQ } from "./qr";
import { at, clear, EPSILON, get, rotate, scale, set, swap } from "./vector";

/** A = U·diag(d)·Vᵀ, with U over A and 4n entries of work. Returns whether the iteration converged. */
export function factorSvd(n: i32, a: usize, d: usize, v: usize, work: usize): bool {
  const e = work,
    leftTau = at(work, n),
    rightTau = at(work, 2 * n);
  clear(v, n * n);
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
    reflectRows(rest, rest, get(rightTau, j + 1), row, at(corner, n + 1), n, at(work, 3 * n));
    set(e, j, get(row, 0));
  }
  set(rightTau, 0, 0);
  set(e, n - 1, 0);
  formQ(n, n, a, n, leftTau);
  formQ(n, n, v, n, rightTau);
  let size: f64 = 0;
  for (let j = 0; j < n; j++) size = max(size, max(abs(get(d, j)), abs(get(e, j))));
  const negligible = 0.5 * EPSILON * size;
  for (let last = n - 1, sweeps = 0; last > 0;) {
    if (abs(get(e, last - 1)) <= negligible) {
      last--;
      continue;
    }
    if (++sweeps > 60 * n) return false;
    let first = last - 1;
    while (first > 0 && abs(get(e, first - 1)) > negligible) first--;
    let zero = first;
    while (zero < last && abs(get(d, zero)) > negligible) zero++;
    if (zero < last) {
      let f = get(e, zero);
      set(e, zero, 0);
      set(d, zero, 0);
      for (let j = zero + 1; j <= last && abs(f) > negligible; j++) {
        const r = sqrt(f * f + get(d, j) * get(d, j)),
          c = get(d, j) / r,
          s = f / r;
        set(d, j, r);
        rotate(n, c, s, at(a, j * n), at(a, zero * n));
        f = -s * get(e, j);
        set(e, j, c * get(e, j));
      }
      continue;
    }
    const p = get(d, last - 1),
      q = get(e, last - 1),
      t = get(d, last);
    const big =
      0.5 * (sqrt((abs(p) + abs(t)) * (abs(p) + abs(t)) + q * q) + sqrt((abs(p) - abs(t)) * (abs(p) - abs(t)) + q * q));
    const shift = abs(p * t) / big;
    let f = (get(d, first) - shift) * (get(d, first) + shift),
      g = get(d, first) * get(e, first);
    for (let j = first; j < last; j++) {
      let r = Math.hypot(f, g),
        c = r === 0 ? 1 : f / r,
        s = r === 0 ? 0 : g / r;
      if (j > first) set(e, j - 1, r);
      f = c * get(d, j) + s * get(e, j);
      const upper = c * get(e, j) - s * get(d, j),
        next = c * get(d, j + 1);
      g = s * get(d, j + 1);
      rotate(n, c, s, at(v, j * n), at(v, (j + 1) * n));
      r = Math.hypot(f, g);
      c = r === 0 ? 1 : f / r;
      s = r === 0 ? 0 : g / r;
      set(d, j, r);
      f = c * upper + s * next;
      set(d, j + 1, c * next - s * upper);
      if (j + 1 < last) {
        g = s * get(e, j + 1);
        set(e, j + 1, c * get(e, j + 1));
      }
      rotate(n, c, s, at(a, j * n), at(a, (j + 1) * n));
    }
    set(e, last - 1, f);
  }
  for (let j = 0; j < n; j++)
    if (get(d, j) < 0) {
      set(d, j, -get(d, j));
      scale(n, -1, at(v, j * n));
    }
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (get(d, i) > get(d, best)) best = i;
    if (best === j) continue;
    swap(1, at(d, j), at(d, best));
    swap(n, at(a, j * n), at(a, best * n));
    swap(n, at(v, j * n), at(v, best * n));
  }
  return true;
}

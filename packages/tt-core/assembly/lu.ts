// Gaussian elimination on column-major matrices. Both routines halve their problem, so that GEMM does the work.
import { gemm, SUBTRACT } from "./gemm";
import { addScaled, at, get, scale, set, swapEntries } from "./vector";

/** P·A = L·U over A (m ≥ n), by partial pivoting (Toledo 1997). Step j swaps row j with row swaps[j]. */
export function factorLu(m: i32, n: i32, a: usize, stride: i32, swaps: usize): void {
  if (n === 1) {
    eliminateColumn(m, a, swaps);
    return;
  }
  const half = n > 4 ? ((n + 7) >> 3) << 2 : n >> 1;
  const right = at(a, half * stride);
  factorLu(m, half, a, stride, swaps);
  swapRows(0, half, swaps, n - half, right, stride);
  solveUnitLower(half, n - half, a, stride, right, stride);
  gemm(n - half, m - half, half, SUBTRACT, right, stride, 1, at(a, half), stride, 1, at(right, half), stride);
  factorLu(m - half, n - half, at(right, half), stride, at(swaps, half));
  for (let j = half; j < n; j++) set(swaps, j, get(swaps, j) + half);
  swapRows(half, n, swaps, half, a, stride);
}

function eliminateColumn(m: i32, a: usize, swaps: usize): void {
  let row = 0;
  let largest: f64 = 0;
  for (let i = 0; i < m; i++) {
    if (abs(get(a, i)) <= largest) continue;
    largest = abs(get(a, i));
    row = i;
  }
  set(swaps, 0, row);
  swapEntries(a, at(a, row));
  const pivot = get(a, 0);
  if (largest > 1e-300) scale(m - 1, 1 / pivot, at(a, 1));
  else if (largest > 0) for (let i = 1; i < m; i++) set(a, i, get(a, i) / pivot);
}

export function swapRows(first: i32, end: i32, swaps: usize, n: i32, a: usize, stride: i32): void {
  for (let j = 0; j < n; j++) {
    for (let i = first; i < end; i++) swapEntries(at(a, j * stride + i), at(a, j * stride + (get(swaps, i) as i32)));
  }
}

/** B (m × n) ← L⁻¹·B */
export function solveUnitLower(m: i32, n: i32, l: usize, lStride: i32, b: usize, bStride: i32): void {
  if (m <= 8 || n < 3) {
    for (let j = 0; j < n; j++) {
      const x = at(b, j * bStride);
      for (let i = 0; i + 1 < m; i++) addScaled(m - i - 1, -get(x, i), at(l, i * lStride + i + 1), at(x, i + 1));
    }
    return;
  }
  const half = ((m + 7) >> 3) << 2;
  solveUnitLower(half, n, l, lStride, b, bStride);
  gemm(n, m - half, half, SUBTRACT, b, bStride, 1, at(l, half), lStride, 1, at(b, half), bStride);
  solveUnitLower(m - half, n, at(l, half * lStride + half), lStride, at(b, half), bStride);
}

/** B (m × n) ← U⁻¹·B */
export function solveUpper(m: i32, n: i32, u: usize, uStride: i32, b: usize, bStride: i32): void {
  if (m <= 8 || n < 3) {
    for (let j = 0; j < n; j++) {
      const x = at(b, j * bStride);
      for (let i = m - 1; i >= 0; i--) {
        set(x, i, get(x, i) / get(u, i * uStride + i));
        addScaled(i, -get(x, i), at(u, i * uStride), x);
      }
    }
    return;
  }
  const half = ((m + 7) >> 3) << 2;
  solveUpper(m - half, n, at(u, half * uStride + half), uStride, at(b, half), bStride);
  gemm(n, half, m - half, SUBTRACT, at(b, half), bStride, 1, at(u, half * uStride), uStride, 1, b, bStride);
  solveUpper(half, n, u, uStride, b, bStride);
}

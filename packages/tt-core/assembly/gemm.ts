// Matrix products. B is packed into panels four columns wide, and a tile of C stays in registers (Goto 2008).
import { addProduct, addScaled, at, clear, dot, get, highLanes, lowLanes, set } from "./vector";

const DEPTH = 256;
/** Entries of packed B, which should stay in the second-level cache. */
const PACKED_ENTRIES = 32768;
const PACKED_B = memory.data(PACKED_ENTRIES * 8, 64);
const PACKED_A = memory.data(DEPTH * 4 * 8, 64);
const EDGE = memory.data(16 * 8, 64);

/** What a product does to C. */
export const ASSIGN = 0;
export const ADD = 1;
export const SUBTRACT = -1;

/**
 * Assigns A·B to the row-major C (m × n), adds it or subtracts it.
 * A(i, p) is a[i·aRow + p·aCol], and B(p, j) is b[p·bRow + j·bCol].
 */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  action: i32,
  a: usize,
  aRow: i32,
  aCol: i32,
  b: usize,
  bRow: i32,
  bCol: i32,
  c: usize,
  cRow: i32,
): void {
  if (n === 1 && action === ASSIGN && aCol === 1 && bRow === 1) {
    for (let i = 0; i < m; i++) set(c, i * cRow, dot(k, at(a, i * aRow), b));
    return;
  }
  if (m === 1 && bCol === 1) {
    if (action === ASSIGN) clear(c, n);
    for (let p = 0; p < k; p++)
      addScaled(n, action === SUBTRACT ? -get(a, p * aCol) : get(a, p * aCol), at(b, p * bRow), c);
    return;
  }
  if (k === 0 && action === ASSIGN) for (let i = 0; i < m; i++) clear(at(c, i * cRow), n);
  for (let p = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    const span = (PACKED_ENTRIES / depth) & ~3;
    for (let first = 0; first < n; first += span) {
      const width = min(span, n - first);
      for (let j = 0; j < width; j += 4) {
        pack(min(4, width - j), depth, at(b, p * bRow + (first + j) * bCol), bCol, bRow, at(PACKED_B, j * depth));
      }
      for (let i = 0; i < m; i += 4) {
        const rows = min(4, m - i);
        pack(rows, depth, at(a, i * aRow + p * aCol), aRow, aCol, PACKED_A);
        strip(rows, width, depth, action, at(c, i * cRow + first), cRow);
      }
    }
    if (action === ASSIGN) action = ADD;
  }
}

/** Interleaves up to four lines, padded with zeros. */
function pack(lines: i32, depth: i32, from: usize, across: i32, along: i32, to: usize): void {
  let p = 0;
  if (lines < 4) {
    clear(to, depth * 4);
  } else if (across === 1) {
    for (let source = from, target = to; p < depth; p++, source = at(source, along), target += 32) {
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source, 16), 16);
    }
  } else if (along === 1) {
    for (let source = from, target = to; p + 2 <= depth; p += 2, source += 16, target += 64) {
      const first = v128.load(source);
      const second = v128.load(at(source, across));
      const third = v128.load(at(source, 2 * across));
      const fourth = v128.load(at(source, 3 * across));
      v128.store(target, lowLanes(first, second));
      v128.store(target, lowLanes(third, fourth), 16);
      v128.store(target, highLanes(first, second), 32);
      v128.store(target, highLanes(third, fourth), 48);
    }
  }
  if (p === depth) return;
  for (let line = 0; line < lines; line++) {
    for (let q = p; q < depth; q++) set(to, q * 4 + line, get(from, line * across + q * along));
  }
}

/** Up to four rows of C, from the packed A and B. */
function strip(rows: i32, width: i32, depth: i32, action: i32, c: usize, cRow: i32): void {
  const whole = rows === 4 ? width & ~3 : 0;
  if (whole > 0) tiles(whole, depth, action, PACKED_B, c, cRow);
  for (let j = whole; j < width; j += 4) {
    tiles(4, depth, ASSIGN, at(PACKED_B, j * depth), EDGE, 4);
    const cols = min(4, width - j);
    for (let row = 0; row < rows; row++) {
      const target = at(c, row * cRow + j);
      for (let col = 0; col < cols; col++) {
        const product = get(EDGE, row * 4 + col);
        set(target, col, action === ASSIGN ? product : get(target, col) + (action as f64) * product);
      }
    }
  }
}

/** A row of whole 4 × 4 tiles. */
function tiles(width: i32, depth: i32, action: i32, b: usize, c: usize, cRow: i32): void {
  const end = at(PACKED_A, depth * 4);
  for (const last = at(c, width); c < last; c += 32) {
    let low0 = f64x2.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    let a = PACKED_A;
    do {
      const low = v128.load(b);
      const high = v128.load(b, 16);
      let x = v128.load64_splat(a);
      low0 = addProduct(low0, x, low);
      high0 = addProduct(high0, x, high);
      x = v128.load64_splat(a, 8);
      low1 = addProduct(low1, x, low);
      high1 = addProduct(high1, x, high);
      x = v128.load64_splat(a, 16);
      low2 = addProduct(low2, x, low);
      high2 = addProduct(high2, x, high);
      x = v128.load64_splat(a, 24);
      low3 = addProduct(low3, x, low);
      high3 = addProduct(high3, x, high);
      a += 32;
      b += 32;
    } while (a < end);
    const c1 = at(c, cRow);
    const c2 = at(c1, cRow);
    const c3 = at(c2, cRow);
    if (action !== ASSIGN) {
      const sign = f64x2.splat(action as f64);
      low0 = addProduct(v128.load(c), sign, low0);
      high0 = addProduct(v128.load(c, 16), sign, high0);
      low1 = addProduct(v128.load(c1), sign, low1);
      high1 = addProduct(v128.load(c1, 16), sign, high1);
      low2 = addProduct(v128.load(c2), sign, low2);
      high2 = addProduct(v128.load(c2, 16), sign, high2);
      low3 = addProduct(v128.load(c3), sign, low3);
      high3 = addProduct(v128.load(c3, 16), sign, high3);
    }
    v128.store(c, low0);
    v128.store(c, high0, 16);
    v128.store(c1, low1);
    v128.store(c1, high1, 16);
    v128.store(c2, low2);
    v128.store(c2, high2, 16);
    v128.store(c3, low3);
    v128.store(c3, high3, 16);
  }
}

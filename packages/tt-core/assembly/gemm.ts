import { addProduct, at, clear, get, set } from "./vector";

const DEPTH = 256;
const WIDTH = 128;
const PACKED_B = memory.data(DEPTH * WIDTH * 8, 64);
const PACKED_A = memory.data(DEPTH * 4 * 8, 64);
const EDGE = memory.data(16 * 8, 64);

/** Row-major C (m × n) += alpha·A·B, where A(i, p) = a[i·aRow + p·aCol] and B(p, j) = b[p·bRow + j·bCol]. */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  aRow: i32,
  aCol: i32,
  b: usize,
  bRow: i32,
  bCol: i32,
  c: usize,
  cRow: i32,
): void {
  for (let p = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    for (let first = 0; first < n; first += WIDTH) {
      const width = min(WIDTH, n - first);
      for (let j = 0; j < width; j += 4)
        pack(min(4, width - j), depth, at(b, p * bRow + (first + j) * bCol), bCol, bRow, at(PACKED_B, j * depth));
      for (let i = 0; i < m; i += 4) {
        const rows = min(4, m - i);
        pack(rows, depth, at(a, i * aRow + p * aCol), aRow, aCol, PACKED_A);
        for (let j = 0; j < width; j += 4) {
          const target = at(c, i * cRow + first + j);
          if (rows === 4 && j + 4 <= width) tile(depth, alpha, at(PACKED_B, j * depth), target, cRow);
          else {
            clear(EDGE, 16);
            tile(depth, alpha, at(PACKED_B, j * depth), EDGE, 4);
            for (let r = 0; r < rows; r++)
              for (let s = 0; s < min(4, width - j); s++)
                set(target, r * cRow + s, get(target, r * cRow + s) + get(EDGE, r * 4 + s));
          }
        }
      }
    }
  }
}

function pack(lines: i32, depth: i32, from: usize, across: i32, along: i32, to: usize): void {
  if (lines < 4) clear(to, depth * 4);
  for (let l = 0; l < lines; l++) for (let p = 0; p < depth; p++) set(to, p * 4 + l, get(from, l * across + p * along));
}

function tile(depth: i32, alpha: f64, b: usize, c: usize, cRow: i32): void {
  let c0 = f64x2.splat(0),
    c1 = c0,
    c2 = c0,
    c3 = c0,
    c4 = c0,
    c5 = c0,
    c6 = c0,
    c7 = c0;
  for (let a = PACKED_A, end = at(a, depth * 4); a < end; a += 32, b += 32) {
    const low = v128.load(b),
      high = v128.load(b, 16);
    let x = v128.load64_splat(a);
    c0 = addProduct(c0, x, low);
    c1 = addProduct(c1, x, high);
    x = v128.load64_splat(a, 8);
    c2 = addProduct(c2, x, low);
    c3 = addProduct(c3, x, high);
    x = v128.load64_splat(a, 16);
    c4 = addProduct(c4, x, low);
    c5 = addProduct(c5, x, high);
    x = v128.load64_splat(a, 24);
    c6 = addProduct(c6, x, low);
    c7 = addProduct(c7, x, high);
  }
  const f = f64x2.splat(alpha);
  addRow(c, f, c0, c1);
  addRow(at(c, cRow), f, c2, c3);
  addRow(at(c, 2 * cRow), f, c4, c5);
  addRow(at(c, 3 * cRow), f, c6, c7);
}

function addRow(c: usize, factor: v128, low: v128, high: v128): void {
  v128.store(c, addProduct(v128.load(c), factor, low));
  v128.store(c, addProduct(v128.load(c, 16), factor, high), 16);
}

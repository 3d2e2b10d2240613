// Vector primitives. Every pointer is a byte address of f64 entries; every length and stride counts entries.

export const EPSILON: f64 = 2.220446049250313e-16;

export function at(x: usize, i: i32): usize {
  return x + ((i as usize) << 3);
}

export function get(x: usize, i: i32): f64 {
  return load<f64>(at(x, i));
}

export function set(x: usize, i: i32, value: f64): void {
  store<f64>(at(x, i), value);
}

export function clear(x: usize, n: i32): void {
  memory.fill(x, 0, (n as usize) << 3);
}

export function addLanes(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function dot(n: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    even = addProduct(even, v128.load(at(x, i)), v128.load(at(y, i)));
    odd = addProduct(odd, v128.load(at(x, i), 16), v128.load(at(y, i), 16));
  }
  let sum = addLanes(f64x2.add(even, odd));
  for (; i < n; i++) sum += get(x, i) * get(y, i);
  return sum;
}

/** y += factor·x */
export function addScaled(n: i32, factor: f64, x: usize, y: usize): void {
  const f = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(y, i), addProduct(v128.load(at(y, i)), f, v128.load(at(x, i))));
  if (i < n) set(y, i, get(y, i) + factor * get(x, i));
}

export function scale(n: i32, factor: f64, x: usize): void {
  const f = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(x, i), f64x2.mul(f, v128.load(at(x, i))));
  if (i < n) set(x, i, factor * get(x, i));
}

export function swap(n: i32, x: usize, y: usize): void {
  for (let i = 0; i < n; i++) {
    const kept = get(x, i);
    set(x, i, get(y, i));
    set(y, i, kept);
  }
}

/** (x, y) ← (c·x + s·y, c·y − s·x) */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const p = v128.load(at(x, i));
    const q = v128.load(at(y, i));
    v128.store(at(x, i), addProduct(f64x2.mul(cosine, p), sine, q));
    v128.store(at(y, i), f64x2.sub(f64x2.mul(cosine, q), f64x2.mul(sine, p)));
  }
  if (i < n) {
    const p = get(x, i);
    const q = get(y, i);
    set(x, i, c * p + s * q);
    set(y, i, c * q - s * p);
  }
}

/** The largest magnitude, or NaN if an entry is not finite. */
export function largestMagnitude(n: i32, x: usize): f64 {
  let largest = f64x2.splat(0);
  let poison = largest;
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const v = v128.load(at(x, i));
    largest = f64x2.pmax(largest, f64x2.abs(v));
    poison = v128.or(poison, f64x2.sub(v, v));
  }
  const last = i < n ? get(x, i) : 0;
  if (v128.any_true(poison) || !isFinite(last)) return NaN;
  return max(abs(last), max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}

/** Writes entry j of line i of `from` to entry i of line j of `to`. */
export function transpose(lines: i32, length: i32, from: usize, fromStride: i32, to: usize, toStride: i32): void {
  for (let first = 0; first < lines; first += 16) {
    const end = min(first + 16, lines);
    for (let j = 0; j < length; j++) {
      for (let i = first; i < end; i++) set(to, j * toStride + i, get(from, i * fromStride + j));
    }
  }
}

export function setIdentity(lines: i32, x: usize, stride: i32): void {
  clear(x, lines * stride);
  for (let i = 0; i < lines; i++) set(x, i * stride + i, 1);
}

export function lowLanes(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

export function highLanes(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

export function copy(n: i32, from: usize, to: usize): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(to, i), v128.load(at(from, i)));
  if (i < n) set(to, i, get(from, i));
}

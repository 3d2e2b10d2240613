// Vector primitives. Every pointer is a byte address of f64 entries; every length and stride counts entries.

/** Below this a sum of squares may have lost digits to underflow. */
export const TINY_SQUARE: f64 = 1e-280;

export function at(x: usize, i: i32): usize {
  return x + ((i as usize) << 3);
}

export function get(x: usize, i: i32): f64 {
  return load<f64>(at(x, i));
}

export function set(x: usize, i: i32, value: f64): void {
  store<f64>(at(x, i), value);
}

/** Entry i of a list of i32. */
export function integer(list: usize, i: i32): i32 {
  return load<i32>(list + ((i as usize) << 2));
}

export function setInteger(list: usize, i: i32, value: i32): void {
  store<i32>(list + ((i as usize) << 2), value);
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
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const kept = v128.load(at(x, i));
    v128.store(at(x, i), v128.load(at(y, i)));
    v128.store(at(y, i), kept);
  }
  if (i < n) swapEntries(at(x, i), at(y, i));
}

export function swapEntries(x: usize, y: usize): void {
  const kept = get(x, 0);
  set(x, 0, get(y, 0));
  set(y, 0, kept);
}

/** √(x² + y²), for arguments whose squares do not overflow. Math.hypot is several times slower. */
export function hypotenuse(x: f64, y: f64): f64 {
  const square = x * x + y * y;
  return square > TINY_SQUARE ? sqrt(square) : Math.hypot(x, y);
}

/** (x, y) ← (c·x + s·y, c·y − s·x) */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    const p = v128.load(x);
    const q = v128.load(y);
    v128.store(x, addProduct(f64x2.mul(cosine, p), sine, q));
    v128.store(y, f64x2.sub(f64x2.mul(cosine, q), f64x2.mul(sine, p)));
  }
  if (n & 1) {
    const p = get(x, 0);
    const q = get(y, 0);
    set(x, 0, c * p + s * q);
    set(y, 0, c * q - s * p);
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
export function transpose(lines: i32, length: i32, from: usize, to: usize): void {
  const pairedLines = lines & ~1;
  const pairedLength = length & ~1;
  // Eight lines at a time fill whole cache lines of the target.
  for (let first = 0; first < pairedLines; first += 8) {
    const end = min(first + 8, pairedLines);
    for (let j = 0; j < pairedLength; j += 2) {
      for (let i = first; i < end; i += 2) {
        const upper = v128.load(at(from, i * length + j));
        const lower = v128.load(at(from, (i + 1) * length + j));
        v128.store(at(to, j * lines + i), lowLanes(upper, lower));
        v128.store(at(to, (j + 1) * lines + i), highLanes(upper, lower));
      }
    }
  }
  if (pairedLength < length)
    for (let i = 0; i < lines; i++) set(to, pairedLength * lines + i, get(from, i * length + pairedLength));
  if (pairedLines < lines)
    for (let j = 0; j < length; j++) set(to, j * lines + pairedLines, get(from, pairedLines * length + j));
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

export function dot(x: Float64Array, y: Float64Array): number {
  let even = 0;
  let odd = 0;
  const last = x.length - 1;
  for (let i = 0; i < last; i += 2) {
    even += x[i] * y[i];
    odd += x[i + 1] * y[i + 1];
  }
  return even + odd + (last % 2 === 0 ? x[last] * y[last] : 0);
}

/** The Euclidean norm, safe where the squares overflow or underflow. */
export function length(x: Float64Array): number {
  const squares = dot(x, x);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return 0;
  return largest * Math.sqrt(x.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

/** y += factor · x, in place. Returns y. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** x *= factor, in place. Returns x. */
export function rescale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

export function distance(x: Float64Array, y: Float64Array): number {
  return length(addScaled(x.slice(), -1, y));
}

/** (outer, first, second, inner) → (outer, second, first, inner). */
export function swapIndices(
  data: Float64Array,
  [outer, first, second, inner]: readonly [number, number, number, number],
): Float64Array {
  const out = new Float64Array(data.length);
  let to = 0;
  for (let o = 0; o < outer; o++) {
    for (let s = 0; s < second; s++) {
      for (let f = 0; f < first; f++) {
        const from = ((o * first + f) * second + s) * inner;
        for (let i = 0; i < inner; i++) out[to++] = data[from + i];
      }
    }
  }
  return out;
}

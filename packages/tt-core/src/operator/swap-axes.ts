/** (outer, p, q, inner) → (outer, q, p, inner), as a copy. The outer length is whatever remains. */
export function swapAxes(data: Float64Array, p: number, q: number, inner: number): Float64Array {
  const swapped = new Float64Array(data.length);
  for (let block = 0, to = 0; block < data.length; block += p * q * inner) {
    for (let j = 0; j < q; j++) {
      for (let i = 0; i < p; i++) {
        const start = block + (i * q + j) * inner;
        for (let from = start; from < start + inner; from++) swapped[to++] = data[from];
      }
    }
  }
  return swapped;
}

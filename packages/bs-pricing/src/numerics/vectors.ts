// The loops that a cross runs millions of times. As small functions of their own they are compiled once, and early.

/** out ← factor · values + shift */
export function affine(out: Float64Array, factor: number, values: Float64Array, shift: number, count: number): void {
  for (let point = 0; point < count; point++) out[point] = factor * values[point] + shift;
}

/** out ← out + factor · values */
export function accumulate(out: Float64Array, factor: number, values: Float64Array, count: number): void {
  for (let point = 0; point < count; point++) out[point] += factor * values[point];
}

/** out ← max(out, factor · values) */
export function raise(out: Float64Array, factor: number, values: Float64Array, count: number): void {
  for (let point = 0; point < count; point++) out[point] = Math.max(out[point], factor * values[point]);
}

/** out ← min(out, factor · values) */
export function lower(out: Float64Array, factor: number, values: Float64Array, count: number): void {
  for (let point = 0; point < count; point++) out[point] = Math.min(out[point], factor * values[point]);
}

/** out ← share · out + (1 − share) · other */
export function mix(out: Float64Array, shares: Float64Array, other: Float64Array, count: number): void {
  for (let point = 0; point < count; point++) out[point] = other[point] + shares[point] * (out[point] - other[point]);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** `out += factor · values`, over the length of `out`. */
export function addScaled(out: Float64Array, factor: number, values: Float64Array): void {
  if (factor !== 0) accumulate(out, factor, values, out.length);
}

/** The largest absolute value, or zero if there is none. */
export function largestSize(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

export function ascending(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

export interface Mean {
  readonly mean: number;
  readonly standardError: number;
}

/** The mean of independent samples. */
export function meanOf(samples: ArrayLike<number>): Mean {
  const count = samples.length;
  let [total, squares] = [0, 0];
  for (let i = 0; i < count; i++) total += samples[i];
  for (let i = 0; i < count; i++) squares += (samples[i] - total / count) ** 2;
  return { mean: total / count, standardError: Math.sqrt(squares / (count * (count - 1))) };
}

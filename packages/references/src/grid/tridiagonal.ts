/** An operator along one axis of a grid: row j is `below[j]`, `centre[j]`, `above[j]`. Its end rows are zero. */
export interface Tridiagonal {
  readonly below: Float64Array;
  readonly centre: Float64Array;
  readonly above: Float64Array;
  /** The distance in memory between neighbours on the axis. */
  readonly stride: number;
}

/** `second[j] · ∂² + first[j] · ∂` by central differences on uneven nodes. */
export function differenceOperator(
  nodes: readonly number[],
  stride: number,
  second: ArrayLike<number>,
  first: ArrayLike<number>,
): Tridiagonal {
  const [below, centre, above] = [0, 1, 2].map(() => new Float64Array(nodes.length));
  for (let j = 1; j < nodes.length - 1; j++) {
    const [back, ahead] = [nodes[j] - nodes[j - 1], nodes[j + 1] - nodes[j]];
    below[j] = (2 * second[j] - first[j] * ahead) / (back * (back + ahead));
    above[j] = (2 * second[j] + first[j] * back) / (ahead * (back + ahead));
    centre[j] = -below[j] - above[j];
  }
  return { below, centre, above, stride };
}

/** out += factor · A · values */
export function addProduct(
  { below, centre, above, stride }: Tridiagonal,
  factor: number,
  values: Float64Array,
  out: Float64Array,
): void {
  const length = centre.length;
  for (let block = 0; block < values.length; block += length * stride) {
    if (stride === 1) {
      for (let j = 1, p = block + 1; j < length - 1; j++, p++)
        out[p] += factor * (below[j] * values[p - 1] + centre[j] * values[p] + above[j] * values[p + 1]);
      continue;
    }
    for (let j = 1; j < length - 1; j++) {
      const a = factor * below[j];
      const b = factor * centre[j];
      const c = factor * above[j];
      for (let p = block + j * stride, end = p + stride; p < end; p++)
        out[p] += a * values[p - stride] + b * values[p] + c * values[p + stride];
    }
  }
}

/** values ← (I − factor · A)⁻¹ · values, by the Thomas algorithm on many lines at a time. */
export function solveInPlace(
  { below, centre, above, stride }: Tridiagonal,
  factor: number,
  values: Float64Array,
): void {
  const length = centre.length;
  const [pivots, ratios] = [new Float64Array(length), new Float64Array(length)];
  for (let j = 1; j < length; j++) {
    pivots[j] = 1 / (1 - factor * (centre[j] - below[j] * ratios[j - 1]));
    ratios[j] = -factor * above[j] * pivots[j];
  }
  // Lines of the last axis lie end to end, so there a bundle is a run of whole lines.
  const across = stride === 1 ? length : 1;
  const bundle = stride === 1 ? 16 * length : stride * length;
  for (let start = 0; start < values.length; start += bundle) {
    const width = stride === 1 ? Math.min(bundle, values.length - start) : stride;
    for (let j = 1; j < length; j++) {
      const pivot = pivots[j];
      const carry = factor * below[j] * pivot;
      for (let p = start + j * stride, end = p + width; p < end; p += across)
        values[p] = pivot * values[p] + carry * values[p - stride];
    }
    for (let j = length - 2; j > 0; j--) {
      const ratio = ratios[j];
      for (let p = start + j * stride, end = p + width; p < end; p += across) values[p] -= ratio * values[p + stride];
    }
  }
}

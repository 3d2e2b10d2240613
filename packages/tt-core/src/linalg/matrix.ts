/** A dense matrix. Entry (i, j) is `data[i * cols + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/**
 * A matrix of the given entries, row after row, or of zeros. A `Float64Array` is shared, not copied.
 *
 * @example
 * const a = matrix(2, 3, [1, 2, 3, 4, 5, 6]);
 */
export function matrix(rows: number, cols: number, data?: ArrayLike<number>): Matrix {
  checkShape("matrix", rows, cols, data?.length ?? rows * cols);
  if (!data) return { rows, cols, data: new Float64Array(rows * cols) };
  return { rows, cols, data: data instanceof Float64Array ? data : Float64Array.from(data) };
}

/** The n × n identity. */
export function identityMatrix(n: number): Matrix {
  const result = matrix(n, n);
  for (let i = 0; i < n; i++) result.data[i * n + i] = 1;
  return result;
}

/** Aᵀ, as a new matrix. */
export function transpose(a: Matrix): Matrix {
  checkMatrix("transpose", a);
  const { rows, cols, data } = a;
  const flipped = new Float64Array(rows * cols);
  // Eight rows at a time fill whole cache lines of the result.
  for (let first = 0; first < rows; first += 8) {
    const end = Math.min(first + 8, rows);
    for (let j = 0; j < cols; j++) for (let i = first; i < end; i++) flipped[j * rows + i] = data[i * cols + j];
  }
  return { rows: cols, cols: rows, data: flipped };
}

function checkShape(caller: string, rows: number, cols: number, entries: number): void {
  if (rows >>> 0 !== rows || cols >>> 0 !== cols) {
    throw new RangeError(`${caller}: a matrix cannot be ${rows} × ${cols}. Both must be whole numbers, 0 or more.`);
  }
  if (entries !== rows * cols) {
    throw new RangeError(`${caller}: a ${rows} × ${cols} matrix needs ${rows * cols} entries, but has ${entries}.`);
  }
}

export function checkMatrix(caller: string, { rows, cols, data }: Matrix): void {
  checkShape(caller, rows, cols, data.length);
}

export function checkSquare(caller: string, { rows, cols }: Matrix): void {
  if (rows !== cols) throw new RangeError(`${caller}: the matrix must be square, but is ${rows} × ${cols}.`);
}

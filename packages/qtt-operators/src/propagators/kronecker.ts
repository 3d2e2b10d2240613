import type { Core, TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply } from "@fullgrid/tt-core/linalg";

/** A matrix whose row i is zero but for `width` entries from column `starts[i]`, held at `data[i * width]`. */
export interface BandedMatrix {
  readonly cols: number;
  readonly width: number;
  readonly starts: Int32Array;
  readonly data: Float64Array;
}

// Few enough rows that a strip of the band is mostly full, and enough for the product to run at full speed.
const STRIP = 48;

/**
 * Applies a Kronecker product to a train, one factor a core. No rank grows.
 *
 * @example
 * const later = applyKronecker(grids.map((grid) => heatPropagator(grid, nodesOf(grid), variance)), train);
 */
export function applyKronecker(factors: readonly BandedMatrix[], train: TensorTrain): TensorTrain {
  const [columns, sizes] = [
    factors.map((factor) => factor.cols).join(" × "),
    train.cores.map((core) => core.size).join(" × "),
  ];
  if (columns !== sizes)
    throw new RangeError(`applyKronecker: the factors take ${columns}, but the train is ${sizes}.`);
  return { cores: train.cores.map((core, mode) => applyFactor(factors[mode], core)) };
}

function applyFactor({ width, starts, data }: BandedMatrix, core: Core): Core {
  const { left, right } = core;
  const [rows, fibres] = [starts.length, left * right];
  const source = swapLeading(core.data, left, core.size, right); // (a, i, b) → (i, a, b)
  const target = new Float64Array(rows * fibres);
  for (let top = 0; top < rows; top += STRIP) {
    const strip = starts.subarray(top, top + STRIP);
    const [first, end] = [Math.min(...strip), Math.max(...strip) + width];
    const dense = matrix(strip.length, end - first);
    strip.forEach((start, row) =>
      dense.data.set(data.subarray((top + row) * width, (top + row + 1) * width), row * dense.cols + start - first),
    );
    multiply(dense, matrix(end - first, fibres, source.subarray(first * fibres, end * fibres)), {
      out: target.subarray(top * fibres),
    });
  }
  return { left, size: rows, right, data: swapLeading(target, rows, left, right) };
}

function swapLeading(data: Float64Array, first: number, second: number, run: number): Float64Array {
  if (first === 1 || second === 1) return data;
  const swapped = new Float64Array(data.length);
  for (let i = 0, from = 0; i < first; i++) {
    for (let j = 0; j < second; j++) {
      for (let to = (j * first + i) * run, end = to + run; to < end;) swapped[to++] = data[from++];
    }
  }
  return swapped;
}

import { interpolate } from "./engine/interpolate";
import { requireFunction, settingsOf } from "./settings";
import { BlackBoxSource, type BlackBoxOptions } from "./sources/black-box";
import { Meter } from "./sources/meter";
import { runLater, runNow, type Task } from "./task";
import type { AsyncBlackBox, BlackBox, CrossResult } from "./types";

/**
 * Approximates a tensor by a train, from O(d n r²) of its entries. Ranks grow until the error on held-out entries, and
 * the worst that a search can find, are both within the tolerance.
 *
 * @throws NonFiniteValueError if the function returns NaN or an infinity.
 * @throws RangeError if a size or an option is out of range.
 * @example
 * const hilbert = pointwise(([i, j, k]) => 1 / (1 + i + j + k));
 * const { train, converged } = cross(hilbert, [100, 100, 100], { tolerance: 1e-10 });
 */
export function cross(f: BlackBox, sizes: readonly number[], options: BlackBoxOptions = {}): CrossResult {
  return runNow(crossTask(f, sizes, options));
}

/**
 * `cross` for a function that may return promises, with the same result. It leaves the event loop free between batches,
 * and an abort ends it at once, even while the function is pending.
 *
 * @example
 * const result = await crossAsync(askWorkers, sizes, { signal: AbortSignal.timeout(60_000) });
 */
export function crossAsync(
  f: AsyncBlackBox,
  sizes: readonly number[],
  options: BlackBoxOptions = {},
): Promise<CrossResult> {
  return runLater(crossTask(f, sizes, options), options.signal);
}

/**
 * Makes a batched function out of a function of one point. The point is valid only during the call.
 *
 * @example
 * const f = pointwise(([x, y]) => Math.sin(x * y));
 */
export function pointwise(
  f: (point: number[]) => number,
): (points: Int32Array | Float64Array, count: number) => number[] {
  return (points, count) => {
    const width = points.length / count;
    const point = new Array<number>(width).fill(0);
    const values = new Array<number>(count);
    for (let place = 0; place < count; place++) {
      for (let k = 0; k < width; k++) point[k] = points[place * width + k];
      values[place] = f(point);
    }
    return values;
  };
}

function* crossTask(f: AsyncBlackBox, sizes: readonly number[], options: BlackBoxOptions): Task<CrossResult> {
  requireFunction("f", f);
  const settings = settingsOf(sizes, options, "greedy");
  const meter = new Meter(settings);
  return yield* interpolate({ settings, meter, source: new BlackBoxSource(f, settings.sizes, meter, options) });
}

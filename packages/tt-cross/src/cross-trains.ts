import { constant, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { interpolate } from "./engine/interpolate";
import { requireFunction, requireThat, settingsOf } from "./settings";
import { Meter } from "./sources/meter";
import { TrainsSource, type Elementwise } from "./sources/trains";
import { runNow } from "./task";
import type { CrossOptions, CrossResult } from "./types";

/**
 * Approximates an elementwise function of trains. Whole fibres are read by matrix products, so a sweep is O(d n r³).
 *
 * @throws NonFiniteValueError if the function returns NaN or an infinity.
 * @throws RangeError if the trains differ in their sizes, or an option is out of range.
 * @example
 * const ratio = crossTrains([x, y], ([a, b]) => a.map((value, p) => value / b[p])).train;
 */
export function crossTrains(
  trains: readonly TensorTrain[],
  combine: Elementwise,
  options: CrossOptions = {},
): CrossResult {
  requireFunction("combine", combine);
  requireThat(trains.length > 0, "trains", "a list of one train or more", "empty");
  const sizes = sizesOf(trains[0]);
  trains.map(sizesOf).forEach((own, place) => {
    const wanted = `of sizes [${sizes.join(", ")}], like the first`;
    requireThat(own.join() === sizes.join(), `trains[${place}]`, wanted, `[${own.join(", ")}]`);
  });
  const settings = settingsOf(sizes, options, "maxvol");
  const meter = new Meter(settings);
  return runNow(interpolate({ settings, meter, source: new TrainsSource(trains, combine, meter) }));
}

/**
 * The elementwise larger of two trains, or of a train and a number. A kink has high ranks: set `tolerance` or `maxRank`.
 *
 * @example
 * const positivePart = maximum(x, 0, { tolerance: 1e-4 }).train;
 */
export function maximum(a: TensorTrain, b: TensorTrain | number, options: CrossOptions = {}): CrossResult {
  return crossPair(a, b, Math.max, options);
}

/**
 * The elementwise smaller of two trains, or of a train and a number.
 *
 * @example
 * const capped = minimum(x, 1, { maxRank: 24 }).train;
 */
export function minimum(a: TensorTrain, b: TensorTrain | number, options: CrossOptions = {}): CrossResult {
  return crossPair(a, b, Math.min, options);
}

function crossPair(
  a: TensorTrain,
  b: TensorTrain | number,
  choose: (x: number, y: number) => number,
  options: CrossOptions,
): CrossResult {
  const combine: Elementwise = ([x, y]) => {
    for (let place = 0; place < x.length; place++) x[place] = choose(x[place], y[place]);
    return x;
  };
  return crossTrains([a, typeof b === "number" ? constant(sizesOf(a), b) : b], combine, options);
}

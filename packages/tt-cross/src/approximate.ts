import { Fit } from "./box/fit";
import { checkedPoint, checkedPoints } from "./box/input";
import type { Approximation, AsyncBoxFunction, Box, BoxFunction, BoxOptions } from "./box/types";
import { requireFunction } from "./settings";
import { runLater, runNow, type Task } from "./task";

/**
 * Approximates and integrates a smooth real function on a box. Each axis gets as many Chebyshev nodes as it needs, a
 * cross finds the values at all of them, and the result is checked at points between the nodes.
 *
 * @throws NonFiniteValueError if the function returns NaN or an infinity.
 * @throws RangeError if the box or an option is out of range.
 * @example
 * const { integral, evaluate } = approximate(pointwise(([x, y]) => Math.exp(x * y)), [[0, 1], [0, 2]]);
 */
export function approximate(f: BoxFunction, box: Box, options: BoxOptions = {}): Approximation {
  return runNow(approximateTask(f, box, options));
}

/** `approximate` for a function that may return promises, as `crossAsync` is to `cross`. */
export function approximateAsync(f: AsyncBoxFunction, box: Box, options: BoxOptions = {}): Promise<Approximation> {
  return runLater(approximateTask(f, box, options), options.signal);
}

function* approximateTask(f: AsyncBoxFunction, box: Box, options: BoxOptions): Task<Approximation> {
  requireFunction("f", f);
  const fit = new Fit(f, box, options);
  const stop = yield* fit.run();
  const { polynomial, sweeps } = fit;
  const { axes, train } = polynomial;
  const { error, maxError } = fit.measure();
  const integral = polynomial.integral();
  const volume = axes.reduce((product, { lower, upper }) => product * (upper - lower), 1);
  // Held-out points miss the error on a narrow peak, where it is `maxError` of the peak's share of the integral.
  const unseen = maxError + Number.EPSILON * axes.reduce((nodes, { size }) => nodes + size, 0);
  return {
    evaluate: (point) => polynomial.at(checkedPoint("point", point, axes))[0],
    evaluateMany: (points) => polynomial.at(checkedPoints("points", points, axes)),
    integral,
    integralError: sweeps === 0 ? Infinity : volume * fit.meanError() + unseen * Math.abs(integral),
    converged: stop === "converged",
    stop,
    error,
    maxError,
    largestValue: fit.meter.largest,
    train,
    nodes: axes.map(({ nodes }) => nodes.slice()),
    calls: fit.meter.calls,
    sweeps,
  };
}

import { withSettings } from "../engines/engine";
import { deadlineAfter } from "../engines/refinement/deadline";
import { solve } from "../engines/solve";
import { problemOf } from "../spec/compile";
import type { Spec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { resultOf } from "../surface/result";
import type { PriceResult } from "../surface/surface";

/**
 * The price, deltas, gammas and theta at today's spots, to `solver.tolerance`. A run that cannot reach it returns its
 * best result with `converged: false`.
 *
 * @throws InputError if the spec is at fault, or no method can price it.
 * @example
 * const { price, errorEstimate } = priceOption({
 *   market: { spots: [10, 11], vols: [0.25, 0.15], rate: 0.05, correlation: 0.4 },
 *   contract: { payoff: "basket", type: "put", strike: 21, maturity: 1, exercise: "american" },
 * });
 */
export function priceOption(spec: Spec, options: SolveOptions = {}): PriceResult {
  const started = performance.now();
  const { spec: valid, warnings } = validateSpec(spec, options);
  const [problem, deadline] = [problemOf(valid), deadlineAfter(valid.solver.budget, started)];
  const timed = withSettings(problem, { budget: deadline.left() });
  const solved = solve({ ...timed, onProgress: options.onProgress }, valid.solver.method);
  return resultOf(valid, solved, warnings, deadline.elapsed);
}

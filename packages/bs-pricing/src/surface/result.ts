import type { GreekErrors, Solution } from "../engines/engine";
import { allowedGreekErrors, type SpotGreeks } from "../engines/refinement/greeks";
import { largestSize } from "../numerics/vectors";
import type { ValidSpec } from "../spec/spec";
import { pointValueAt } from "./greeks";
import { snapshotFrom } from "./snapshot";
import type { PriceResult } from "./surface";

/** What a solve reports of itself. */
export type SolveReport = Omit<Solution, "plan" | "regionError"> & Pick<PriceResult, "method">;

/** What a solve says at the spots. `elapsed` gives the seconds since the call began. */
export function resultOf(
  spec: ValidSpec,
  solved: SolveReport,
  warnings: readonly string[],
  elapsed: () => number,
): PriceResult {
  const snapshot = snapshotFrom(spec, 0, solved.fields, 0);
  const { price, ...greeks } = pointValueAt(snapshot, spec.market.spots);
  const { errorEstimate, converged, method, maxRank, details } = solved;
  const allowed = allowedGreekErrors(snapshot, greeks, spec.solver.tolerance);
  const errors = errorEstimate === null ? undefined : (solved.greekErrors ?? unknownErrors(greeks, allowed));
  return {
    price,
    errorEstimate,
    converged,
    method,
    ...greeks,
    deltaError: errors?.delta ?? null,
    gammaError: errors?.gamma ?? null,
    maxRank,
    seconds: elapsed(),
    warnings: [...warnings, ...solved.warnings, ...(errors ? greekWarnings(errors, allowed) : [])],
    details,
  };
}

/** Greeks that nothing has confirmed may be wholly wrong. */
function unknownErrors({ delta, gamma }: SpotGreeks, allowed: GreekErrors): GreekErrors {
  return { delta: largestSize(delta) + allowed.delta, gamma: largestSize(gamma.flat()) + allowed.gamma };
}

function greekWarnings(errors: GreekErrors, allowed: GreekErrors): string[] {
  const misses = (["delta", "gamma"] as const)
    .filter((kind) => !(errors[kind] <= allowed[kind]))
    .map(
      (kind) =>
        `a ${kind} may be off by ${errors[kind].toExponential(1)}, against ${allowed[kind].toExponential(1)} allowed`,
    );
  return misses.length === 0 ? [] : [`The Greeks miss their tolerance: ${misses.join(", and ")}.`];
}

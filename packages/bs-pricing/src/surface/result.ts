import type { Field } from "../field/field";
import type { ValidSpec } from "../spec/spec";
import { pointValueAt } from "./greeks";
import { snapshotFrom } from "./snapshot";
import type { PointValue, PriceResult } from "./surface";

/** What a solve reports of itself. */
export interface SolveReport extends Omit<PriceResult, keyof PointValue | "seconds"> {
  readonly fields: readonly Field[];
}

/** What a solve says at the spots. `elapsed` gives the seconds since the call began. */
export function resultOf(
  spec: ValidSpec,
  solved: SolveReport,
  warnings: readonly string[],
  elapsed: () => number,
): PriceResult {
  const { price, ...greeks } = pointValueAt(snapshotFrom(spec, 0, solved.fields, 0), spec.market.spots);
  const { errorEstimate, converged, method, maxRank, details } = solved;
  return {
    price,
    errorEstimate,
    converged,
    method,
    ...greeks,
    maxRank,
    seconds: elapsed(),
    warnings: [...warnings, ...solved.warnings],
    details,
  };
}

import { valueToday } from "../../../contract/today";
import { continuationAt } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import type { GreekErrors } from "../../engine";
import { allowedGreekErrors, greekDistance, greekExcess, spotGreeksOf } from "../../refinement/greeks";
import { worstShare } from "../../refinement/probes";
import { compressed, fieldsOf } from "../step/fields";
import { COMPRESSION } from "../tuning";
import type { WithGreeks } from "./greeks";
import type { Levels } from "./levels";

/**
 * The smallest fields that change no probe, and no Greek at the spots, by more than a sliver of what is allowed. The
 * errors come back with those changes added.
 */
export function compact(
  { problem, probes }: Levels,
  { estimate: { assessment, errors }, greekErrors }: WithGreeks,
): { fields: Field[]; errors: Float64Array; greekErrors?: GreekErrors } {
  const { tolerance } = problem.settings;
  const pricesOf = (fields: readonly Field[]): Float64Array =>
    valueToday(problem, probes, continuationAt(fields, probes));
  const whole = fieldsOf(assessment.extrapolation, false);
  const [exact, greeks] = [pricesOf(whole), spotGreeksOf(problem, whole, tolerance)];
  const allowed = allowedGreekErrors(problem, greeks, tolerance);
  for (let rounding = COMPRESSION.first * tolerance; rounding > COMPRESSION.finest; rounding /= 10) {
    const fields = whole.map((field) => compressed(field, assessment.extrapolation[0].run, rounding));
    const changes = pricesOf(fields).map((price, probe) => Math.abs(price - exact[probe]));
    const moved = greekDistance(greeks, spotGreeksOf(problem, fields, tolerance));
    if (Math.max(worstShare(changes, assessment.scales) / tolerance, greekExcess(moved, allowed)) > COMPRESSION.share)
      continue;
    return {
      fields,
      errors: errors.map((error, probe) => error + changes[probe]),
      greekErrors: greekErrors && {
        delta: Math.hypot(greekErrors.delta, moved.delta),
        gamma: Math.hypot(greekErrors.gamma, moved.gamma),
      },
    };
  }
  return { fields: whole, errors, greekErrors };
}

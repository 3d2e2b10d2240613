import { isAmerican } from "../../contract/contract";
import type { Problem } from "../engine";
import { driftDeviationsOf } from "../refinement/drift-layer";
import { DENSE_FIXINGS, STRONG_DRIFT } from "./tuning";

/** For `Engine.isSlowAt`. */
export function isSlowAt(problem: Problem): boolean {
  return hasDenseFixings(problem) || needsManyDates(problem);
}

/** Each fixing is a date with a cross. That is worth it only if the rotated axes help, as for a basket with one barrier. */
function hasDenseFixings({ contract: { outline, shape } }: Problem): boolean {
  const { times, trigger } = outline?.watch ?? {};
  if (!trigger || !("barriers" in trigger) || !Array.isArray(times)) return false;
  const watched = new Set(trigger.barriers.map(({ asset }) => asset)).size;
  return times.length > DENSE_FIXINGS && (watched > 1 || shape.uses.filter(Boolean).length === 1);
}

/** Between two dates an American holder misses a barrier or a ridge. On one asset, a dense grid with a node there does not. */
function needsManyDates(problem: Problem): boolean {
  const { contract, settings } = problem;
  const { shape, barriers } = contract;
  const asset = shape.uses.indexOf(true);
  if (!isAmerican(contract) || asset < 0 || shape.uses.lastIndexOf(true) !== asset) return false;
  if (settings.bits ?? settings.timeSteps ?? settings.maxRank) return false;
  const deviations = driftDeviationsOf(problem, asset);
  return barriers.length > 0 || (deviations < STRONG_DRIFT.most && (deviations > STRONG_DRIFT.least || shape.ridged()));
}

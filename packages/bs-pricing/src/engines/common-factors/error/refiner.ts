import { greekExcess } from "../../refinement/greeks";
import { worstShare } from "../../refinement/probes";
import type { Estimate, Refiner } from "../../refinement/refine";
import type { Obstacle } from "../../refinement/stop";
import { topRankLevel } from "../plan/ranks";
import { type Knob, knobsOf, moved } from "../plan/resolution";
import type { Task } from "../task/task";
import { GREEK_WORK, REFINEMENT } from "../tuning";
import { errorOf, type Finding, findingOf, isStale, sumOf } from "./findings";
import type { Errors } from "./reading";
import type { Result, Results } from "./results";

export interface FactorEstimate extends Estimate {
  readonly result: Result;
  /** The latest for each knob that has been tried. */
  readonly findings: readonly Finding[];
  /** Absent until some knob has been tried. */
  readonly errors?: Errors;
}

type Aim = "price" | "greeks";

/**
 * Raises one knob at a time, and takes each one's error from the change that it made. The estimate is their sum, and
 * the largest is worked on next.
 */
export function refinerOf(task: Task, results: Results, priceOnly = false): Refiner<FactorEstimate> {
  const { tolerance } = task;
  const knobs = knobsOf(task);
  /** The work at which refinement for the Greeks ends. It is set once the price is confirmed. */
  let mostWork: number | undefined;

  function estimateOf(result: Result, findings: readonly Finding[]): FactorEstimate {
    const { reading, resolution } = result;
    if (findings.length === 0) return { error: 1, trusted: false, result, findings };
    const errors = sumOf(task, findings.map(errorOf), result.runs[0].layout.bias);
    // Work for the Greeks begins only once the price is confirmed, and does not undo that.
    const isCurrent = mostWork !== undefined || !findings.some((finding) => isStale(task, finding, resolution));
    return {
      error: worstShare(errors.prices, reading.scales),
      trusted: findings.length === knobs.length && isCurrent,
      wantsMargin: !priceOnly && greekExcess(errors, reading.allowed) > 1,
      result,
      findings,
      errors,
    };
  }

  /** One knob's error, over what is allowed. */
  function excessOf(finding: Finding, { reading }: Result, aim: Aim): number {
    const errors = errorOf(finding);
    if (aim === "price") return worstShare(errors.prices, reading.scales) / tolerance;
    return priceOnly ? 0 : greekExcess(errors, reading.allowed);
  }

  function raise({ result, findings }: FactorEstimate, knob: Knob, aim: Aim = "price"): FactorEstimate | Obstacle {
    const higher = results.at(moved(result.resolution, knob, 1), aim === "greeks" ? mostWork : Infinity);
    // Under a cap that has not been reached, what stops the rank is the memory.
    const isCapInReach = task.maxRank === Infinity || result.resolution.rank >= topRankLevel(task) - 1;
    if (!higher) return knob === "rank" && isCapInReach ? "rank" : "grid";
    const others = findings.filter((finding) => finding.knob !== knob);
    const earlier = findings.find((finding) => finding.knob === knob);
    const finding = findingOf(task, knob, result, higher, earlier);
    // A level that is not needed would make the runs for the knobs still to be tried dearer.
    const below = { ...finding, isOfLower: true };
    const isSpare =
      others.length < knobs.length - 1 &&
      !(knob === "rank" && task.hasCrosses) &&
      excessOf(below, result, "price") < REFINEMENT.spare &&
      // Once runs are dear, the price comes first.
      (results.work() > GREEK_WORK.least || excessOf(below, result, "greeks") < REFINEMENT.spareOfGreeks);
    return estimateOf(isSpare ? result : higher, [...others, isSpare ? below : finding]);
  }

  /** Measures a knob again by the level below, which costs less than the one above. */
  function renew({ result, findings }: FactorEstimate, stale: Finding): FactorEstimate | Obstacle {
    const lower = results.at(moved(result.resolution, stale.knob, -1));
    if (!lower) return "grid";
    return estimateOf(result, findings.with(findings.indexOf(stale), findingOf(task, stale.knob, lower, result)));
  }

  function raiseWorst(latest: FactorEstimate, aim: Aim): FactorEstimate | Obstacle {
    const [worst, ...others] = latest.findings
      .map((finding) => ({ knob: finding.knob, finding, excess: excessOf(finding, latest.result, aim) }))
      .sort((a, b) => b.excess - a.excess);
    // A change at a lower rank than the present may have been the noise of its crosses, and costs less to check than to mend.
    const { at, isOfLower } = worst.finding;
    if (aim === "price" && task.hasCrosses && !isOfLower && at.rank < latest.result.resolution.rank)
      return renew(latest, worst.finding);
    const first = raise(latest, worst.knob, aim);
    if (typeof first !== "string") return first;
    // The others can help only while those that are stuck leave them some of the tolerance.
    let stuck = worst.excess;
    for (const { knob, excess } of others) {
      if (stuck > REFINEMENT.stuck) break;
      const next = raise(latest, knob, aim);
      if (typeof next !== "string") return next;
      stuck += excess;
    }
    return first;
  }

  function improve(latest: FactorEstimate): FactorEstimate | Obstacle {
    const { result, findings, error, trusted } = latest;
    const untried = knobs.find((knob) => !findings.some((finding) => finding.knob === knob));
    if (untried) {
      // Rounding's noise is in every other change, so the rank goes first.
      const isLow = findings.some(
        (own) => own.knob === "rank" && excessOf(own, result, "price") > REFINEMENT.rankFirst,
      );
      const next = isLow ? raise(latest, "rank") : undefined;
      return typeof next === "object" ? next : raise(latest, untried);
    }
    if (trusted && error <= tolerance) {
      const [done, { ofPrice, least, most }] = [results.work(), GREEK_WORK];
      mostWork ??= done + Math.min(Math.max(ofPrice * done, least), most);
      return raiseWorst(latest, "greeks");
    }
    const stale = findings.find((finding) => isStale(task, finding, result.resolution));
    if (stale) return stale.isOfLower ? raise(latest, stale.knob) : renew(latest, stale);
    return raiseWorst(latest, "price");
  }

  // Each result is at least as fine as the one before.
  return { first: estimateOf(results.first, []), improve, supersedes: () => true };
}

import { type Progress, withSettings } from "../engines/engine";
import { deadlineAfter } from "../engines/refinement/deadline";
import { solve } from "../engines/solve";
import { brief } from "../input/phrases";
import { problemOf } from "../spec/compile";
import type { Spec } from "../spec/spec";
import { type SolveOptions, validateSpec } from "../spec/validate";
import { regionOf } from "../surface/region";
import { resultOf } from "../surface/result";
import type { Surface } from "../surface/surface";

/**
 * The contract's value over `solver.region`, today and at each of `solver.keepTimes`, to `solver.tolerance` throughout.
 *
 * @throws InputError if the spec is at fault, or no method can price it.
 * @example
 * const surface = solveSurface({ market, contract, solver: { region: [0.7, 1.3], keepTimes: [1 / 365] } });
 * const tomorrow = queryPoint(surface, [9, 12], { time: 1 / 365 });
 */
export function solveSurface(spec: Spec, options: SolveOptions = {}): Surface {
  const started = performance.now();
  const { spec: valid, warnings } = validateSpec(spec, options);
  const deadline = deadlineAfter(valid.solver.budget, started);
  const region = regionOf(valid);
  const times = [0, ...(valid.solver.keepTimes ?? [])];
  const labelled = (time: number, text: string): string => (time === 0 ? text : `At time ${brief(time)}: ${text}`);

  const runs = times.map((time, date) => {
    // A date may take up to twice its even share, since most need far less and pass the rest on.
    const budget = (2 * deadline.left()) / (times.length - date + 1);
    const onProgress = ({ stage, fraction }: Progress): void =>
      options.onProgress?.({ stage: labelled(time, stage), fraction });
    return solve(
      { ...withSettings(problemOf(valid, time), { budget }), region, onProgress },
      valid.solver.method,
      deadline,
    );
  });

  const errors = runs.flatMap((run) => run.regionError ?? []);
  const overall = {
    ...runs[0],
    converged: runs.every((run) => run.converged),
    warnings: runs.flatMap((run, date) =>
      run.warnings
        .filter((warning) => date === 0 || !runs[0].warnings.includes(warning))
        .map((warning) => labelled(times[date], warning)),
    ),
  };
  return {
    spec: valid,
    region,
    result: resultOf(valid, overall, warnings, deadline.elapsed),
    regionError: errors.length === runs.length ? Math.max(...errors) : null,
    dates: runs.map(({ fields }, date) => ({ time: times[date], fields })),
  };
}

import { buildContract } from "../products/build";
import type { Progress } from "../engines/engine";
import { brief } from "../input/phrases";
import { resultOf, runSpec, startClock, type SolveOptions } from "../run";
import type { Spec } from "../spec/spec";
import { validateSpec } from "../spec/validate";
import { ageSpec } from "../surface/snapshot";
import { regionOf } from "../surface/region";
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
  const clock = startClock(valid.solver.budget, started);
  const region = regionOf(valid, buildContract(valid.contract, valid.market.spots));
  const times = [0, ...(valid.solver.keepTimes ?? [])];
  const labelled = (time: number, text: string): string => (time === 0 ? text : `At time ${brief(time)}: ${text}`);

  const runs = times.map((time, date) => {
    // A date may take up to twice its even share, since most need far less and pass the rest on.
    const budget = times.length === 1 ? valid.solver.budget : (2 * clock.left()) / (times.length - date + 1);
    const onProgress = ({ stage, fraction }: Progress): void =>
      options.onProgress?.({ stage: labelled(time, stage), fraction });
    return runSpec(ageSpec(valid, time), region, budget, { onProgress });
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
    result: resultOf(valid, overall, warnings, clock),
    regionError: errors.length === runs.length ? Math.max(...errors) : null,
    dates: runs.map(({ fields }, date) => ({ time: times[date], fields })),
  };
}

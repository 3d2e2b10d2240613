import type { Problem } from "../engines/engine";
import type { Solved } from "../engines/solve";
import { brief, listed } from "../input/phrases";
import type { Sensitivities } from "./refine";
import { riskToleranceOf } from "./scale";

/** Why sensitivities are not to be trusted, whatever became of the price. */
export function faultsOf(kinds: readonly Sensitivities[], problem: Problem): string[] {
  const namesOf = (some: readonly Sensitivities[]): string =>
    listed(
      some.map(({ name }) => name),
      "and",
    );
  const missed = kinds.filter(({ slopes }) => slopes.some(Number.isNaN));
  const kinked = kinds.filter(({ bias }) => bias > riskToleranceOf(problem));
  const bias = Math.max(...kinked.map((kind) => kind.bias));
  return [
    missed.length > 0 &&
      `The budget ran out before the sensitivities to ${namesOf(missed)} were all found. The rest are guessed from the deltas and gammas, as for a European contract, and may be wholly wrong. Raise solver.budget.`,
    kinked.length > 0 &&
      `The price bends so sharply in ${namesOf(kinked)} that the slopes up and down differ. Those given may be off by ${brief(100 * bias, 2)}% of the largest of their kind.`,
  ].filter((warning) => warning !== false);
}

/** What a finer run left in doubt. */
export function doubtsOf(error: number | null, { problem, converged }: Solved): string[] {
  if (!converged) return ["The sensitivities are not confirmed either, and may be further off than the price."];
  const [allowed, { bits, maxRank, timeSteps }] = [riskToleranceOf(problem), problem.settings];
  if (bits !== undefined || (error !== null && error <= allowed)) return [];
  const fact =
    error === null
      ? "no finer run could confirm the sensitivities"
      : `the sensitivities may be off by ${brief(100 * error, 2)}% of the largest of their kind, against an aim of ${brief(100 * allowed)}%`;
  const cap = maxRank ? "solver.maxRank" : timeSteps ? "solver.timeSteps" : "solver.budget";
  return [`The price holds its tolerance, but ${fact}. Raise ${cap}, or solver.tolerance.`];
}

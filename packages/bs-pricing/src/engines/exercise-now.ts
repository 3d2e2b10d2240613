import { isAmerican } from "../contract/contract";
import { onePoint } from "../contract/points";
import { standingsAt } from "../contract/ridges";
import { exerciseValuesOf } from "../contract/today";
import { continuationValues } from "../field/continuation";
import { type Problem, type Solution, withSettings } from "./engine";
import { flatFields } from "./flat-fields";
import type { Deadline } from "./refinement/deadline";

/** The leader is tried alone, and then with each of so many of its nearest rivals. */
const RIVALS = 3;
/** A run this loose shows at little cost that most holders wait. */
const SCREENING_TOLERANCE = 1e-2;
/** Of the time that is left, for each run. */
const BUDGET_SHARE = 0.1;

/**
 * A call on a minimum or a put on a maximum is worth no more than the same option on fewer of its assets, and no less than
 * its exercise value. So if one or two of the leading assets alone say to exercise now, that settles it for any number.
 */
export function exerciseNow<Result extends Solution>(
  problem: Problem,
  deadline: Deadline,
  solve: (problem: Problem) => Result,
): Result | undefined {
  const { contract, model, settings, region } = problem;
  const [point, { ridges }, { among }] = [onePoint(model.spots), contract.shape, contract];
  const [payoff] = exerciseValuesOf(contract, point);
  if (!ridges || !among || !isAmerican(contract) || region || !(payoff > 0)) return undefined;
  const [leader, ...rivals] = standingsAt(ridges, model.spots).map(({ asset }) => asset);
  if (rivals.length < 2) return undefined;

  const exercised = (assets: readonly number[], tolerance: number): Result | undefined => {
    const fewer = { ...problem, contract: among(assets), priceOnly: true };
    const solution = solve(withSettings(fewer, { tolerance, budget: BUDGET_SHARE * deadline.left() }));
    const [[waiting]] = continuationValues({ ...fewer, fields: solution.fields, tolerance }, point).states;
    return solution.converged && waiting <= payoff ? solution : undefined;
  };
  for (const assets of [[leader], ...rivals.slice(0, RIVALS).map((rival) => [leader, rival])]) {
    const solution =
      exercised(assets, Math.max(SCREENING_TOLERANCE, settings.tolerance)) && exercised(assets, settings.tolerance);
    if (solution)
      return { ...solution, fields: flatFields(model, [0]), greekErrors: { delta: 0, gamma: 0 }, plan: undefined };
  }
  return undefined;
}

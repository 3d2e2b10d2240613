import { commonFactors } from "../problem/directions";
import type { Model } from "../problem/model";
import type { Note } from "../problem/note";
import { datesOf, maturityOf, type Problem } from "../problem/problem";
import { isLocal } from "../problem/volatility";
import type { Simulation } from "../simulation/multilevel";
import { stepRuleOf } from "../simulation/step-rule";
import { timeGrids } from "../simulation/time-grid";
import { cashFlowsOf, type IssuerRule } from "./cash-flows";
import { SimulatedPath } from "./simulated-path";

/** An issuer's rule, for the path that it may look at. */
export type CallPolicy = (path: SimulatedPath) => IssuerRule;

export interface NoteSimulation extends Simulation {
  /** A new source of paths at a level. */
  readonly pathAt: (level: number) => SimulatedPath;
  /** The same simulation, where the issuer follows a policy. Without one it calls only at maturity. */
  readonly under: (policy: CallPolicy) => Simulation;
}

/** `stepsFor` is the market whose spots choose the time steps and the factors. */
export function noteSimulation(problem: Problem<Note>, stepsFor: Model = problem.model): NoteSimulation {
  const { model, claim: note } = problem;
  const rule = stepRuleOf(stepsFor, maturityOf(note));
  const gridAt = timeGrids(model, { dates: datesOf(note), tests: note.knockInTimes }, rule);
  const loadings = commonFactors({ ...problem, model: stepsFor });
  const valueOn = cashFlowsOf(model, note);
  const pathAt = (level: number): SimulatedPath => new SimulatedPath(model, note, gridAt(level), loadings);
  const under = (policy?: CallPolicy): Simulation => ({
    exact: !model.vols.some(isLocal),
    shortfall: rule.shortfall,
    atLevel: (level) => {
      const path = pathAt(level);
      const calls = policy?.(path);
      return {
        dimensions: path.walker.dimensions,
        outputs: 1,
        cost: path.walker.grid.steps.length,
        work: () => path.walker.work,
        evaluate: (normals, out) => {
          path.begin(normals);
          out[0] = valueOn(path, calls);
        },
      };
    },
  });
  return { ...under(), pathAt, under };
}

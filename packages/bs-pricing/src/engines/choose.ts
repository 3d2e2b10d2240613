import { unlistedFeatures } from "../field/features";
import { refuse } from "../input/input-error";
import { listed } from "../input/phrases";
import type { Engine, Problem, Settings } from "./engine";
import { ENGINE_NAMES, type EngineName, ENGINES } from "./registry";

const ALWAYS_GIVEN: readonly (keyof Settings)[] = ["tolerance", "budget", "seed"];

/** The engine asked for, or the first that can do the job and is not slow at it. @throws InputError naming what stands in the way. */
export function chooseEngine(method: "auto" | EngineName, problem: Problem): EngineName {
  const obstacleFor = (name: EngineName): string | undefined => obstacleOf(ENGINES[name], problem);
  const candidates = ENGINE_NAMES.filter((name) => (method === "auto" ? ENGINES[name].automatic : name === method));
  const [first, ...others] = candidates.filter((name) => !obstacleFor(name));
  if (first) return [first, ...others].find((name) => !ENGINES[name].isSlowAt?.(problem)) ?? first;
  const able = ENGINE_NAMES.filter((name) => !obstacleFor(name));
  if (able.length > 0) {
    const obstacles = [...new Set(candidates.flatMap((name) => obstacleFor(name) ?? []))];
    refuse("solver.method", `is ${method}, which cannot handle ${listed(obstacles, "or")}. Use ${listed(able, "or")}.`);
  }
  const [shared, ...different] = new Set(ENGINE_NAMES.map(obstacleFor));
  if (different.length === 0) refuse("solver.method", `has no choice that can handle ${shared}. Leave that out.`);
  const reasons = ENGINE_NAMES.map((name) => `${name} cannot handle ${obstacleFor(name)}`);
  return refuse(
    "solver.method",
    `has no choice that prices this combination: ${reasons.join("; ")}. Drop one of these.`,
  );
}

function obstacleOf(engine: Engine, problem: Problem): string | undefined {
  const given = (Object.keys(problem.settings) as (keyof Settings)[]).filter(
    (name) => problem.settings[name] !== undefined,
  );
  const setting = given.find((name) => !ALWAYS_GIVEN.includes(name) && !engine.settings.includes(name));
  return unlistedFeatures(problem, engine.features).at(0) ?? (setting ? `solver.${setting}` : engine.limit(problem));
}

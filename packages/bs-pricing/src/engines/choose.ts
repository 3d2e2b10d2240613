import { unlistedFeatures } from "../field/features";
import { refuse } from "../input/input-error";
import { brief, listed } from "../input/phrases";
import type { Engine, Problem, Settings } from "./engine";
import { ENGINE_NAMES, type EngineName, ENGINES } from "./registry";

const ALWAYS_GIVEN: readonly (keyof Settings)[] = ["tolerance", "budget", "seed"];

/** The engine asked for, or the first that can do the job and is not slow at it. @throws InputError naming what stands in the way. */
export function chooseEngine(method: "auto" | EngineName, problem: Problem): EngineName {
  requireRepresentable(problem);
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

/** Under a variance beyond these, the spots that matter overflow a double, or underflow it if the payoff is bounded. */
const MOST_VARIANCE = { growing: 700, bounded: 1200 };

function requireRepresentable({ contract: { shape, maturity }, model }: Problem): void {
  const most = MOST_VARIANCE[shape.growth.length > 0 ? "growing" : "bounded"];
  const variances = model.vols.map((vol, asset) => vol.meanVariance(0, maturity)(model.spots[asset]) * maturity);
  const variance = Math.max(...variances.filter((_, asset) => shape.uses[asset]));
  if (variance > most)
    refuse(
      "market.vols",
      `gives a variance of ${brief(variance)} until maturity, and no grid holds more than ${most}. Check the units of the vols and the maturity.`,
    );
}

function obstacleOf(engine: Engine, problem: Problem): string | undefined {
  const given = (Object.keys(problem.settings) as (keyof Settings)[]).filter(
    (name) => problem.settings[name] !== undefined,
  );
  const setting = given.find((name) => !ALWAYS_GIVEN.includes(name) && !engine.settings.includes(name));
  return unlistedFeatures(problem, engine.features).at(0) ?? (setting ? `solver.${setting}` : engine.limit(problem));
}

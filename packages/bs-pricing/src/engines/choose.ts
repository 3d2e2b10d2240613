import { refuse } from "../input/input-error";
import { listed } from "../input/phrases";
import type { Engine, EngineName, Problem } from "./engine";
import { principalAxes } from "./principal-axes";
import { spaceTime } from "./finite-difference/space-time";
import { timeStepping } from "./finite-difference/time-stepping";

/** In the order that `auto` tries them. */
const ENGINES: readonly Engine[] = [principalAxes, timeStepping, spaceTime];

/** The engine asked for, or the first that can do the job. @throws InputError naming what stands in the way. */
export function chooseEngine(method: "auto" | EngineName, problem: Problem): Engine {
  const candidates = ENGINES.filter(({ name }) => (method === "auto" ? name !== "space-time" : name === method));
  const chosen = candidates.find((engine) => !engine.lacks(problem));
  if (chosen) return chosen;
  const able = ENGINES.filter((engine) => !engine.lacks(problem)).map((engine) => engine.name);
  if (able.length > 0) {
    const lacks = new Set(candidates.map((engine) => engine.lacks(problem) ?? ""));
    refuse(
      "solver.method",
      `is ${method}, which cannot handle ${listed([...lacks], "or")}. Use ${listed(able, "or")}.`,
    );
  }
  const reasons = ENGINES.map((engine) => `${engine.name} cannot handle ${engine.lacks(problem)}`);
  return refuse(
    "solver.method",
    `has no choice that prices this combination: ${reasons.join("; ")}. Drop one of these.`,
  );
}

import type { SolverFlags } from "../../options/flags";
import { type Fields, isFields, takeField } from "./document";

const OVERRIDES = ["method", "tolerance", "bits", "timeSteps", "maxRank", "budget", "region", "keepTimes"] as const;

/** Lays one set of solver settings over another. What is not a set of settings is left for the validator. */
export function mergeSettings(base: unknown, over: unknown): unknown {
  if (!isFields(base) || !isFields(over)) return isFields(over) ? (base ?? over) : (over ?? base);
  const names = Object.keys(over).map((key) => key.replace(/[\s_-]/g, ""));
  return { ...names.reduce<Fields>((rest, name) => takeField(rest, name)[1], base), ...over };
}

/** The spec, with the command line's settings in place of its own. */
export function withOverrides(spec: unknown, flags: SolverFlags): unknown {
  const given = OVERRIDES.filter((name) => flags[name] !== undefined);
  if (!isFields(spec) || given.length === 0) return spec;
  const [solver, others] = takeField(spec, "solver");
  return { ...others, solver: mergeSettings(solver, Object.fromEntries(given.map((name) => [name, flags[name]]))) };
}

/** The option, such as `--time-steps`, that gave the setting which a message begins with. */
export function optionBehind(message: string, flags: SolverFlags): string | undefined {
  const name = OVERRIDES.find((each) => flags[each] !== undefined && message.startsWith(`solver.${each}`));
  return name && `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

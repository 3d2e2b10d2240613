import type { Engine } from "./engine";
import { spaceTime } from "./finite-difference/space-time";
import { timeStepping } from "./finite-difference/time-stepping";
import { principalAxes } from "./principal-axes";

const REGISTRY = {
  "principal-axes": principalAxes as Engine,
  "time-stepping": timeStepping as Engine,
  "space-time": spaceTime as Engine,
};

export type EngineName = keyof typeof REGISTRY;

export const ENGINES: Readonly<Record<EngineName, Engine>> = REGISTRY;

/** What `solver.method` may name besides `auto`, which tries them in this order. */
export const ENGINE_NAMES: readonly EngineName[] = Object.freeze(Object.keys(REGISTRY) as EngineName[]);

import { commonFactors } from "./common-factors";
import { denseGrid } from "./dense-grid";
import type { Engine } from "./engine";
import { spaceTime } from "./finite-difference/space-time";
import { timeStepping } from "./finite-difference/time-stepping";
import { principalAxes } from "./principal-axes";

/** What `solver.method` may name besides `auto`, which tries them in this order. */
export const ENGINE_NAMES = Object.freeze([
  "principal-axes",
  "dense-grid",
  "common-factors",
  "time-stepping",
  "space-time",
] as const);

export type EngineName = (typeof ENGINE_NAMES)[number];

// Apart from the names, so that a bundle which only reads surfaces can leave the engines out.
export const ENGINES: Readonly<Record<EngineName, Engine>> = {
  "principal-axes": principalAxes,
  "dense-grid": denseGrid,
  "common-factors": commonFactors,
  "time-stepping": timeStepping,
  "space-time": spaceTime,
};

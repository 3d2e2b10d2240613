import { isAmerican } from "../../../contract/contract";
import type { Task } from "../task/task";
import { FIRST_LEVELS } from "../tuning";
import { topRankLevel } from "./ranks";

/** The four things that a run can have more of, in the order in which they are first tried. */
const KNOBS = ["rank", "steps", "terms", "nodes"] as const;

export type Knob = (typeof KNOBS)[number];

/** A level for each knob. One level more at least halves the error that is that knob's. */
export type Resolution = Readonly<Record<Knob, number>>;

export function moved(resolution: Resolution, knob: Knob, by: number): Resolution {
  return { ...resolution, [knob]: resolution[knob] + by };
}

/** The knobs that have an error in this task. */
export function knobsOf({ assets, factors, hasStepError }: Task): Knob[] {
  const matters: Record<Knob, boolean> = {
    rank: assets.length > 1,
    steps: hasStepError,
    terms: [factors.main, ...factors.halves].some((factor) => factor && factor.strength > 0),
    nodes: true,
  };
  return KNOBS.filter((knob) => matters[knob]);
}

/** Where refinement starts: below what such a task usually needs, by about one level of each knob. */
export function firstResolution(task: Task): Resolution {
  const decades = Math.max(Math.log10(FIRST_LEVELS.tolerance / task.tolerance), 0);
  const extra = Math.floor(Math.min(decades, FIRST_LEVELS.mostDecades) + 0.5);
  const rank = (FIRST_LEVELS.rank[task.assets.length] ?? FIRST_LEVELS.otherRank) + extra;
  return {
    rank: Math.min(rank, topRankLevel(task) - 1),
    steps: 0,
    terms: 0,
    nodes: extra + (task.assets.length === 1 ? FIRST_LEVELS.oneAssetNodes : 0),
  };
}

/** The powers of the step that Richardson extrapolation takes out of the error. */
export function stepOrders({ contract, assets }: Task): number[] {
  if (!isAmerican(contract)) return [];
  const isRough = contract.shape.ridged() || contract.features.includes("continuous knock-outs with American exercise");
  // A further term magnifies the noise of crosses, of which one asset has none.
  return isRough ? [0.5, 1] : assets.length === 1 ? [1, 1.5] : [1];
}

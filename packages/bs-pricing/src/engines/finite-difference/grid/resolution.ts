import type { Problem } from "../../engine";
import {
  BIT_RANK_RATIO,
  FEWEST_BITS,
  FEWEST_LEVELS,
  FIRST_RANK,
  FIXED_GRID_LEVEL,
  MOST_BITS,
  MOST_CORE_ENTRIES,
  PILOT,
  RANK_GROWTH,
  RIDGE_RANK,
  ROUNDING,
  SPARE_BITS,
  UNUSED_AXIS_BITS,
  USUAL_TOLERANCE,
  WORK,
} from "../tuning";
import { type Box, ridgeWidthOf } from "./box";
import type { RunPlan } from "./run-plan";

/** What a plan's level decides. */
export type Resolution = Omit<RunPlan, "box" | "report" | "checkTime" | "repeats" | "start" | "nextCross">;

export function mostBits(assets: number): number {
  return MOST_BITS[Math.min(assets, MOST_BITS.length) - 1];
}

/** Each level halves the spacing, and asks more of the ranks than that gains, so that no error hides from the next. */
export function resolutionAt(problem: Problem, box: Box, level: number): Resolution {
  const { contract, settings, model } = problem;
  const assets = model.spots.length;
  const bits = box.map(({ lower, upper, spacing }, asset) => {
    if (!contract.shape.uses[asset]) return UNUSED_AXIS_BITS;
    const coarsest = Math.max(FEWEST_BITS, Math.round(Math.log2((upper - lower) / spacing)));
    return Math.min(coarsest, mostBits(assets) - SPARE_BITS) + level;
  });
  const digits = Math.max(0, Math.log10(USUAL_TOLERANCE / settings.tolerance));
  const { pair, more } = FIRST_RANK;
  const first =
    assets <= 2
      ? pair.rank * pair.perDigit ** digits
      : Math.min(more.base + more.perAsset * assets, more.most) * more.perDigit ** digits;
  const ridgeWidth = Math.min(
    ...box.map((_, asset) => (contract.shape.uses[asset] ? ridgeWidthOf(problem, asset) : 1)),
  );
  const renewal = contract.exercise && contract.shape.ridged() ? RIDGE_RANK : 1;
  const growth = RANK_GROWTH[assets === 2 && contract.events.length === 1 && !contract.exercise ? "lonePair" : "usual"];
  // However much rank the tolerance asks for, the levels that an estimate needs must fit.
  const further = FEWEST_LEVELS - 1;
  const affordable = mostRank(Math.max(...bits) - level + further, assets) / growth ** further - 1;
  const rank = Math.round(Math.min((renewal * first) / Math.sqrt(ridgeWidth), affordable) * growth ** level);
  const cap = settings.maxRank ?? Infinity;
  return {
    bits,
    level,
    fixed: false,
    rank: Math.min(rank, cap),
    maxRank: Math.min(Math.round(BIT_RANK_RATIO * rank), cap),
    accuracy:
      assets === 1
        ? ROUNDING.oneAsset
        : (ROUNDING.share * Math.min(settings.tolerance, ROUNDING.loosest)) / ROUNDING.perLevel ** level,
  };
}

export function pilotResolution(problem: Problem, box: Box): Resolution {
  const coarsest = resolutionAt(problem, box, 0);
  const most = box.length === 1 ? PILOT.oneAssetBits : PILOT.bits;
  const bits = coarsest.bits.map((count) => Math.min(count, most));
  return { ...coarsest, bits, rank: Math.min(coarsest.rank, PILOT.rank) };
}

/** Whether a run fits in memory. */
export function fits({ bits, rank }: Resolution): boolean {
  const finest = Math.max(...bits);
  return finest <= mostBits(bits.length) && rank <= mostRank(finest, bits.length);
}

/** About how many multiplications a run of so many steps takes. Unlike its time, that is the same on every machine. */
export function workOf({ bits, rank }: Resolution, steps: number): number {
  const bond = (between: number): number => (between > 0 && between < bits.length ? rank : 1);
  const entries = bits.reduce((sum, own, asset) => sum + bond(asset) * 2 ** own * bond(asset + 1), 0);
  return steps * entries * (WORK.perEntry + WORK.perRank * bond(1));
}

function mostRank(bits: number, assets: number): number {
  return assets === 1 ? Infinity : Math.floor((MOST_CORE_ENTRIES / 2 ** bits) ** (assets === 2 ? 1 : 0.5));
}

/** The last `count` levels for the grid that `solver.bits` fixes. Steps and ranks still follow the tolerance. */
export function fixedResolutions(problem: Problem, box: Box, count: number): Resolution[] {
  const { bits = FEWEST_BITS, tolerance } = problem.settings;
  const wanted = FIXED_GRID_LEVEL.usual + Math.max(0, Math.ceil(Math.log2(USUAL_TOLERANCE / tolerance) / 2));
  const finest = Math.max(wanted, box.length === 1 ? Math.min(bits - FEWEST_BITS, FIXED_GRID_LEVEL.mostOfOneAsset) : 0);
  const resolution = resolutionAt(problem, box, 1);
  return Array.from({ length: count }, (_, level) => ({
    ...resolution,
    rank: Math.min(resolution.rank, mostRank(bits, box.length)),
    bits: box.map(() => bits),
    level: finest - count + 1 + level,
    fixed: true,
  }));
}

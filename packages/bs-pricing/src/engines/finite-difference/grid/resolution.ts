import type { WeightedPivots } from "@fullgrid/tt-cross";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { type Box, ridgeWidthOf } from "./box";

/** Everything that one run of a finite-difference engine needs besides the problem. */
export interface Plan {
  readonly box: Box;
  /** The grid has 2^bits nodes on each axis. */
  readonly bits: readonly number[];
  /** The rung of the ladder, from 0. An engine doubles its time steps with each. */
  readonly level: number;
  /** Whether the settings fix the grid. */
  readonly fixed: boolean;
  /** The cap on ranks between assets, in a cross. */
  readonly rank: number;
  /** The cap on ranks between bits. */
  readonly maxRank: number;
  /** The tolerance of roundings and solves, as a share of the weighted norm. */
  readonly accuracy: number;
  /** Whether this run repeats an earlier one for another market, and so should be smooth in the market. */
  readonly repeats: boolean;
  /** The record of the run's next cross: empty in a first run, and to be repeated in a rerun. */
  readonly nextCross: () => WeightedPivots[];
  /** Call it often, with the share of the run that is done. It throws to end a run that the budget has overtaken. */
  readonly report: (fraction: number) => void;
}

export interface Run {
  readonly fields: readonly Field[];
  readonly maxRank: number;
  readonly details: Readonly<Record<string, number>>;
  readonly warnings?: readonly string[];
  /** Set if a linear solve failed, so that the fields cannot be trusted. */
  readonly unsound?: boolean;
}

/** A way to solve on one grid. `solveOnGrids` makes an engine of it. */
export interface GridScheme {
  /** Whether the grid may follow each asset's drift, which takes the first derivatives out of the equation. */
  readonly movingFrame: boolean;
  /** The factors by which the leading error terms fall when spacing and time step both halve, the slowest first. */
  readonly errorRatios: (problem: Problem) => readonly number[];
  readonly run: (problem: Problem, plan: Plan) => Run;
}

/** What a plan's rung decides. */
export type Resolution = Omit<Plan, "box" | "report" | "repeats" | "nextCross">;

const FEWEST_BITS = 5;
const UNUSED_AXIS_BITS = 3;
/** A lone payoff on two assets costs so little that its ranks can outpace the grid by a wide margin. */
const RANK_GROWTH = { usual: 1.3, lonePair: 1.5 };
const PILOT = { bits: 6, oneAssetBits: 9, rank: 12 };
/** A solve holds some thirty arrays the size of a core. */
const MOST_CORE_ENTRIES = 2e6;

/** The most bits an asset: a cross holds whole fibres, each as long as an axis. */
export function mostBits(assets: number): number {
  return assets === 1 ? 20 : assets === 2 ? 14 : 12;
}

/** Each rung halves the spacing, and asks more of the ranks than that gains, so that no error hides from the next. */
export function resolutionAt(problem: Problem, box: Box, level: number): Resolution {
  const { contract, settings, market } = problem;
  const assets = market.spots.length;
  const bits = box.map(({ lower, upper, spacing }, asset) => {
    if (!contract.shape.uses[asset]) return UNUSED_AXIS_BITS;
    const coarsest = Math.max(FEWEST_BITS, Math.round(Math.log2((upper - lower) / spacing)));
    return Math.min(coarsest, mostBits(assets) - 4) + level;
  });
  const digits = Math.max(0, Math.log10(1e-3 / settings.tolerance));
  const first = assets <= 2 ? 20 * 1.25 ** digits : Math.min(5 + 3 * assets, 26) * 1.5 ** digits;
  const ridgeWidth = Math.min(
    ...box.map((_, asset) => (contract.shape.uses[asset] ? ridgeWidthOf(problem, asset) : 1)),
  );
  // Exercise renews a ridge at every date, so diffusion never gets to smooth it.
  const renewal = contract.exercise && contract.shape.ridged() ? 1.5 : 1;
  const growth = RANK_GROWTH[assets === 2 && contract.events.length === 1 && !contract.exercise ? "lonePair" : "usual"];
  // However much rank the tolerance asks for, the levels that an estimate needs must fit.
  const affordable = mostRank(Math.max(...bits) - level + 2, assets) / growth ** 2 - 1;
  const rank = Math.round(Math.min((renewal * first) / Math.sqrt(ridgeWidth), affordable) * growth ** level);
  const cap = settings.maxRank ?? Infinity;
  return {
    bits,
    level,
    fixed: false,
    rank: Math.min(rank, cap),
    maxRank: Math.min(Math.round(2 * rank), cap),
    accuracy: assets === 1 ? 1e-10 : (0.3 * Math.min(settings.tolerance, 1e-2)) / 2.5 ** level,
  };
}

/** A run that costs next to nothing, whatever the contract: it only has to show the value's size and slopes. */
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

function mostRank(bits: number, assets: number): number {
  return assets === 1 ? Infinity : Math.floor((MOST_CORE_ENTRIES / 2 ** bits) ** (assets === 2 ? 1 : 0.5));
}

/** The last `count` levels for the grid that `solver.bits` fixes. Steps and ranks still follow the tolerance. */
export function fixedResolutions(problem: Problem, box: Box, count: number): Resolution[] {
  const { bits = FEWEST_BITS, tolerance } = problem.settings;
  const wanted = 2 + Math.max(0, Math.ceil(Math.log2(1e-3 / tolerance) / 2));
  // One asset's steps cost next to nothing, so there they keep up with the grid.
  const finest = Math.max(wanted, box.length === 1 ? Math.min(bits - FEWEST_BITS, 7) : 0);
  const resolution = resolutionAt(problem, box, 1);
  return Array.from({ length: count }, (_, rung) => ({
    ...resolution,
    rank: Math.min(resolution.rank, mostRank(bits, box.length)),
    bits: box.map(() => bits),
    level: finest - count + 1 + rung,
    fixed: true,
  }));
}

import { factorize, type Loadings } from "../numerics/factors";
import { ascending, dot, range, sum } from "../numerics/vectors";
import { countUpTo } from "../problem/curve";
import { growthSlopes, payoffFactors } from "../problem/directions";
import { carryOf, forward, forwardExCash, logDrifts } from "../problem/model";
import { isWatchedAt, type Option, type Problem } from "../problem/problem";
import { isLocal, smileAt, typicalVols, volTimes } from "../problem/volatility";
import type { Barrier } from "../types";
import { extremeDrifts, logRange } from "./reach";
import { distanceToRidge } from "./ridge";

/** One coordinate, zero today and scaled to a variance of about one a year. */
export interface Axis {
  /** The coordinate's vol and drift at one time, against its value. */
  readonly motion: (time: number) => (at: number) => { vol: number; drift: number };
  readonly lowest: number;
  readonly highest: number;
  /** The nodes are about evenly spaced within this distance of zero, and spread out beyond it. */
  readonly focus: number;
  /** Intervals on each side of zero on the coarsest grid. */
  readonly intervals: number;
  readonly barriers: readonly { readonly barrier: Barrier; readonly at: number }[];
  /** Where the exercise value has a ridge, which must lie on a node. */
  readonly ridge?: number;
  /** Where the exercise value jumps. These lie on nodes too. */
  readonly jumps?: readonly number[];
  /** Set where the axis follows one asset that pays cash. */
  readonly cash?: {
    readonly asset: number;
    /** Whether the lowest node stands for a spot of zero. */
    readonly reachesZero: boolean;
    /** The places from which a drop lands on a barrier or on zero, which lie on nodes too. */
    readonly edges: readonly number[];
  };
}

/** Coordinates ξ in which ln Sᵢ = ln Sᵢ(0) + drifts(t)ᵢ · t + Σₖ loadingsᵢₖ · ξₖ. */
export interface Frame {
  readonly axes: readonly Axis[];
  readonly loadings: Loadings;
  /** Averaged from today to the given time. */
  readonly drifts: (time: number) => readonly number[];
  /** Two times with the same key have the same motion on every axis, and so share their operators. */
  readonly motionKey: (time: number) => number;
  /** Between the axes, against time. Absent if they are independent. */
  readonly correlation?: (time: number) => Loadings;
  /** If this is set, Sᵢ stands for the spot less its escrow, which this gives after any drop at that time. */
  readonly escrows?: (time: number) => readonly number[];
}

/** The intervals of an axis that crosses the payoff's kinks. */
const SHARP = 6;

/** The even part of an axis widens with the fall that cash dividends bring, up to this much of the log-spot. */
const WIDEST_FALL = 1;
/** Few paths fall to the amount of a dividend that is below this share of the spot, so its kink needs no node. */
const LARGE_DROP = 0.25;

export function isSharp({ intervals }: Axis): boolean {
  return intervals > SHARP / 2;
}

/** Independent Brownian factors that move with the drift, so that there is no mixed term and no convection. */
export function independentFrame(
  problem: Problem<Option>,
  vols: readonly number[],
  watched: number | undefined,
): Frame {
  const { model, claim } = problem;
  const root = Math.sqrt(claim.maturity);
  const ridge = distanceToRidge(problem);
  // What a barrier or a ridge is a level of, in the log-spots.
  const levelPowers =
    ridge !== undefined ? [1, -1] : watched === undefined ? undefined : vols.map((_, i) => Number(i === watched));
  const factors = levelPowers
    ? factorize(
        model.correlation,
        levelPowers.map((share, i) => share * vols[i]),
        vols,
      )
    : payoffFactors(problem);
  const loadings = factors.map((row, i) => row.map((loading) => loading * vols[i]));
  // That level must stay on its node, so its axis stands still and carries the drift.
  const levelVol = levelPowers
    ? dot(
        levelPowers,
        loadings.map((row) => row[0]),
      )
    : 1;
  const axisDrift = (from: number, to: number): number =>
    levelPowers ? dot(levelPowers, logDrifts(model, vols, from, to)) / levelVol : 0;
  const slopes = growthSlopes(problem, factors);
  const axisShifts = extremeDrifts(problem, axisDrift).map((drift) => drift * root);
  const driftInDeviations = Math.max(
    ...vols.flatMap((vol, i) =>
      extremeDrifts(problem, carryOf(model, i).average).map((carry) => (vol > 0 ? (Math.abs(carry) * root) / vol : 0)),
    ),
  );
  const isBasket = claim.payoff.kind === "basket" && watched === undefined;
  // With four axes or more, three grids of the usual size would not fit.
  const most = factors[0].length > 3 ? SHARP - 2 : SHARP;
  const axes = range(factors[0].length).map((k): Axis => {
    const growths = [0, ...slopes.map((slope) => slope[k])];
    const shifts = growths.flatMap((growth) => (k === 0 ? axisShifts : [0]).map((shift) => growth + shift));
    const reach = factors[0].length > 3 ? 4.5 : 5.7;
    return {
      motion: (time) => {
        const motion = { vol: 1, drift: k === 0 ? axisDrift(time, time) : 0 };
        return () => motion;
      },
      lowest: root * (Math.min(...shifts) - reach),
      highest: root * (Math.max(...shifts) + reach),
      // Where drift outruns diffusion, exercise is decided in a thin layer around today's spots.
      focus:
        root *
        (claim.early === "always" && driftInDeviations > 3
          ? 4 / driftInDeviations
          : 1.3 + Math.max(...shifts.map(Math.abs)) / 2),
      intervals: isBasket ? (k === 0 ? SHARP : Math.min(most, intervalsAcross(problem, loadings, k))) : most,
      barriers: k === 0 && watched !== undefined ? barriersOn(problem, watched, vols[watched]) : [],
      ridge: k === 0 && ridge !== undefined ? ridge / levelVol : undefined,
    };
  });
  return {
    axes,
    loadings,
    drifts: (time) => {
      const onAxis = axisDrift(0, time);
      return logDrifts(model, vols, 0, time).map((drift, i) => drift - loadings[i][0] * onAxis);
    },
    motionKey: (time) => axisDrift(time, time),
  };
}

/** A basket's level bends only gently across its first factor, so the other axes need few nodes. */
function intervalsAcross({ model, claim }: Problem<Option>, loadings: Loadings, axis: number): number {
  if (claim.payoff.kind !== "basket") return SHARP;
  const positions = claim.payoff.weights.map((weight, i) => weight * model.spots[i]);
  const slope = Math.abs(
    dot(
      positions,
      loadings.map((row) => row[0]),
    ),
  );
  const bend =
    sum(positions.map((position, i) => Math.abs(position) * loadings[i][axis] ** 2)) * Math.sqrt(claim.maturity);
  const fewest = loadings[0].length > 3 ? 1 : 2;
  return bend < slope ? Math.max(fewest, Math.round(SHARP * (bend / slope) ** 0.75)) : SHARP;
}

/** One axis for each random asset, as vols that vary, cash dividends and barriers on several assets need. */
export function assetFrame(problem: Problem<Option>): Frame {
  const { model, claim } = problem;
  const scales = typicalVols(model, claim.maturity);
  const live = range(scales.length).filter((i) => scales[i] > 0);
  const changes = ascending([...model.rate.pillars, ...model.vols.flatMap(volTimes)]);
  const axes = live.map((i): Axis => {
    const [spot, scale, carry] = [model.spots[i], scales[i], carryOf(model, i)];
    const largestCarry = Math.max(...extremeDrifts(problem, carry.average).map(Math.abs));
    const { lowest, highest, reachesZero } = logRange(problem, i);
    const fall = Math.min(
      WIDEST_FALL,
      Math.log(forward(model, i, claim.maturity) / forwardExCash(model, i, claim.maturity)),
    );
    return {
      motion: (time) => {
        const [smile, rate] = [smileAt(model.vols[i], time), carry.average(time, time)];
        return (at) => {
          const vol = smile(spot * Math.exp(scale * at));
          return { vol: vol / scale, drift: (rate - model.quantos[i] * vol - (vol * vol) / 2) / scale };
        };
      },
      lowest: lowest / scale,
      highest: highest / scale,
      focus: 1.3 * Math.sqrt(claim.maturity) + (largestCarry * claim.maturity + fall) / (2 * scale),
      intervals: SHARP,
      barriers: barriersOn(problem, i, scale),
      cash: model.cash[i].length > 0 ? { asset: i, reachesZero, edges: dropEdges(problem, i, scale) } : undefined,
    };
  });
  return {
    axes,
    loadings: scales.map((scale, i) => live.map((j) => (i === j ? scale : 0))),
    drifts: (time) => scales.map((scale, i) => (scale > 0 ? 0 : carryOf(model, i).average(0, time))),
    motionKey: model.vols.some(isLocal) ? (time) => time : (time) => countUpTo(changes, time),
    correlation: live.length > 1 ? () => live.map((i) => live.map((j) => model.correlation[i][j])) : undefined,
  };
}

function dropEdges(problem: Problem<Option>, asset: number, scale: number): number[] {
  const { spots, cash } = problem.model;
  const onZero = cash[asset].map(({ amount }) => amount).filter((amount) => amount > LARGE_DROP * spots[asset]);
  const onBarriers = barriersOn(problem, asset, scale).flatMap(({ barrier }) =>
    cash[asset].filter(({ time }) => isWatchedAt(barrier, time)).map(({ amount }) => barrier.level + amount),
  );
  return [...onZero, ...onBarriers].map((spot) => Math.log(spot / spots[asset]) / scale);
}

function barriersOn({ model, claim }: Problem<Option>, asset: number, scale: number): Axis["barriers"] {
  return claim.barriers
    .filter((barrier) => barrier.asset === asset)
    .map((barrier) => ({ barrier, at: Math.log(barrier.level / model.spots[asset]) / scale }));
}

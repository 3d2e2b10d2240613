import { referenceGreeks, referencePrice, samplePoints } from "@fullgrid/references";
import { quick } from "../harness";
import { marketOf, putOf } from "../paper/printed";
import { quantlibPython, runPricer, type Result, type Work } from "./run";
import { findSettings, type Goal, type Peer } from "./settings";

/** A result, with its relative error. */
export interface Measurement extends Omit<Result, "prices" | "gamma"> {
  readonly error: number;
}

export interface Comparison {
  readonly work: string;
  readonly tolerance: number;
  readonly peer: Peer;
  readonly target?: number;
  readonly ours: Measurement;
  /** Absent if the peer is not installed. */
  readonly theirs?: Measurement & {
    readonly reached: boolean;
    /** The time at which two standard errors would equal the tolerance. */
    readonly projectedSeconds?: number;
  };
}

const SCENARIOS = 10_000;
/** The scenarios that the peer prices, and that are checked. */
const SAMPLE = quick ? 2 : 16;
const BUMP = 0.01;

/** From dense grids, extrapolated, which take too long to run here. Each is good to 2e-4, but the last to 6e-4. */
const AMERICAN_PRICES: Record<"basket" | "min", Record<number, number>> = {
  basket: { 3: 1.85311, 5: 2.6213 },
  min: { 3: 0.89022, 5: 0.8907 },
};

function paperWork(...[assets, ...terms]: Parameters<typeof putOf>): Work {
  return { market: marketOf(assets), contract: putOf(assets, ...terms) };
}

const isInstalled = (peer: Peer): boolean => !peer.startsWith("quantlib") || quantlibPython !== undefined;

function measurementOf({ seconds, peakMegabytes, settings, converged }: Result, error: number): Measurement {
  return { seconds, peakMegabytes, settings, converged, error };
}

function comparePrices(
  name: string,
  work: Work,
  goal: Goal,
  peers: readonly Peer[],
  cap: number,
  target?: number,
): Comparison[] {
  const { price, tolerance } = goal;
  const measured = (result: Result): Measurement => measurementOf(result, Math.abs(result.prices[0] / price - 1));
  const ours = measured(runPricer("fullgrid", work, { tolerance }));
  return peers.map((peer) => {
    const comparison = { work: name, tolerance, peer, target, ours };
    if (!isInstalled(peer)) return comparison;
    const { result, reached } = findSettings(peer, work, goal, cap, quick ? 0 : (target ?? 0) * ours.seconds);
    const pathsFactor = ((2 * (result.standardError ?? 0)) / (tolerance * price)) ** 2;
    const projectedSeconds = pathsFactor > 1 ? pathsFactor * result.seconds : undefined;
    return { ...comparison, theirs: { ...measured(result), reached, projectedSeconds } };
  });
}

export function compareAmerican(cap: number): Comparison[] {
  return (quick ? [3] : [3, 5]).flatMap((assets) =>
    (["basket", "min"] as const).flatMap((payoff) =>
      comparePrices(
        `American ${payoff === "min" ? "worst-of" : payoff} put, ${assets} assets`,
        paperWork(assets, payoff, "american"),
        { price: AMERICAN_PRICES[payoff][assets], tolerance: 1e-3 },
        ["quantlib-regression", "longstaff-schwartz"],
        cap,
        50,
      ),
    ),
  );
}

export function compareTwoAssets(cap: number): Comparison[] {
  const work = paperWork(2, "basket", "american");
  const { price } = referencePrice(work.market, work.contract, { tolerance: 1e-5 });
  return comparePrices(
    "American basket put, 2 assets",
    work,
    { price, tolerance: 1e-4 },
    ["quantlib-grid"],
    2 * cap,
    10,
  );
}

/** The price alone, the price with its Greeks, and many scenarios. The peer keeps the paths that its price needed. */
export function compareEuropean(cap: number): Comparison[] {
  const work = paperWork(5, "basket", "european");
  const tolerance = 1e-4;
  const { price } = referencePrice(work.market, work.contract, { tolerance: tolerance / 10 });
  const [alone] = comparePrices("European basket put, 5 assets", work, { price, tolerance }, ["quantlib-sobol"], cap);
  return [alone, compareGreeks(work, alone), compareScenarios(work, alone, price)];
}

/** Errors are those of the gammas, relative to the largest. */
function compareGreeks(work: Work, alone: Comparison): Comparison {
  const { spots } = work.market;
  const exact = referenceGreeks(work.market, work.contract, { bump: BUMP / 10, paths: 2 ** 14 }).gamma;
  const errorOf = (gamma: Result["gamma"] = []): number =>
    Math.max(...exact.flatMap((row, i) => row.map((value, j) => Math.abs(gamma[i][j] - value)))) /
    Math.max(...exact.flat());
  const result = runPricer("fullgrid", work, alone.ours.settings);
  const comparison = {
    ...alone,
    work: "The same with all deltas and gammas",
    target: 10,
    ours: measurementOf(result, errorOf(result.gamma)),
  };
  if (!alone.theirs) return comparison;

  // The fewest prices that give central differences: each asset and each pair, moved up and moved down.
  const pairs = spots.flatMap((_, i) => spots.slice(0, i + 1).map((_, j) => [i, j]));
  const moved = pairs.flatMap((pair) =>
    [1, -1].map((sign) => spots.map((spot, i) => (pair.includes(i) ? spot * (1 + sign * BUMP) : spot))),
  );
  const theirs = runPricer("quantlib-sobol", { ...work, scenarios: [spots, ...moved] }, alone.theirs.settings);
  const secondDifference = (i: number, j: number): number => {
    const at = 1 + 2 * pairs.findIndex(([a, b]) => a === Math.max(i, j) && b === Math.min(i, j));
    return theirs.prices[at] + theirs.prices[at + 1] - 2 * theirs.prices[0];
  };
  const gamma = spots.map((a, i) =>
    spots.map(
      (b, j) =>
        (i === j
          ? secondDifference(i, i)
          : (secondDifference(i, j) - secondDifference(i, i) - secondDifference(j, j)) / 2) /
        (BUMP * BUMP * a * b),
    ),
  );
  return { ...comparison, theirs: { ...alone.theirs, ...measurementOf(theirs, errorOf(gamma)) } };
}

/** Errors are the worst of the sample, relative as a surface's tolerance is. */
function compareScenarios(work: Work, alone: Comparison, priceAtSpots: number): Comparison {
  const { market, contract } = work;
  const box = { lower: market.spots.map((spot) => 0.8 * spot), upper: market.spots.map((spot) => 1.2 * spot) };
  const scenarios = samplePoints(box, SCENARIOS);
  const sample = scenarios.slice(0, SAMPLE);
  const exact = sample.map((spots) => referencePrice({ ...market, spots }, contract, { tolerance: 2e-5 }).price);
  const errorOf = ({ prices }: Result): number =>
    Math.max(...exact.map((price, k) => Math.abs(prices[k] - price) / Math.max(price, priceAtSpots)));
  const result = runPricer("fullgrid", { ...work, scenarios }, alone.ours.settings);
  const comparison = {
    ...alone,
    work: "The same in 10,000 scenarios",
    target: 100,
    ours: measurementOf(result, errorOf(result)),
  };
  if (!alone.theirs) return comparison;
  const theirs = runPricer("quantlib-sobol", { ...work, scenarios: sample }, alone.theirs.settings);
  const seconds = (theirs.seconds * SCENARIOS) / SAMPLE;
  return { ...comparison, theirs: { ...alone.theirs, ...measurementOf(theirs, errorOf(theirs)), seconds } };
}

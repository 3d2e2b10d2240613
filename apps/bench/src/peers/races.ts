import { referenceGreeks, referencePrice, samplePoints } from "@fullgrid/references";
import { quick } from "../harness";
import { marketOf, putOf } from "../paper/printed";
import { quantlibPython, runHeat, type Result, type Work } from "./heat";
import { climb, type Mark, type Peer } from "./ladder";

/** A result, with its relative error. */
export interface Side extends Omit<Result, "prices" | "gamma"> {
  readonly error: number;
}

export interface Race {
  readonly work: string;
  readonly tolerance: number;
  readonly peer: Peer;
  readonly target?: number;
  readonly ours: Side;
  /** Absent if the peer is not installed. */
  readonly theirs?: Side & {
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

function sideOf({ seconds, peakMegabytes, settings, converged }: Result, error: number): Side {
  return { seconds, peakMegabytes, settings, converged, error };
}

function priceRace(name: string, work: Work, mark: Mark, peers: readonly Peer[], cap: number, target?: number): Race[] {
  const { price, tolerance } = mark;
  const side = (result: Result): Side => sideOf(result, Math.abs(result.prices[0] / price - 1));
  const ours = side(runHeat("fullgrid", work, { tolerance }));
  return peers.map((peer) => {
    const race = { work: name, tolerance, peer, target, ours };
    if (!isInstalled(peer)) return race;
    const { result, reached } = climb(peer, work, mark, cap, quick ? 0 : (target ?? 0) * ours.seconds);
    const shortfall = ((2 * (result.standardError ?? 0)) / (tolerance * price)) ** 2;
    const projectedSeconds = shortfall > 1 ? shortfall * result.seconds : undefined;
    return { ...race, theirs: { ...side(result), reached, projectedSeconds } };
  });
}

export function americanRaces(cap: number): Race[] {
  return (quick ? [3] : [3, 5]).flatMap((assets) =>
    (["basket", "min"] as const).flatMap((payoff) =>
      priceRace(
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

export function twoAssetRaces(cap: number): Race[] {
  const work = paperWork(2, "basket", "american");
  const { price } = referencePrice(work.market, work.contract, { tolerance: 1e-5 });
  return priceRace("American basket put, 2 assets", work, { price, tolerance: 1e-4 }, ["quantlib-grid"], 2 * cap, 10);
}

/** The price alone, the price with its Greeks, and many scenarios. The peer keeps the paths that its price needed. */
export function europeanRaces(cap: number): Race[] {
  const work = paperWork(5, "basket", "european");
  const tolerance = 1e-4;
  const { price } = referencePrice(work.market, work.contract, { tolerance: tolerance / 10 });
  const [alone] = priceRace("European basket put, 5 assets", work, { price, tolerance }, ["quantlib-sobol"], cap);
  return [alone, greeksRace(work, alone), scenarioRace(work, alone, price)];
}

/** Errors are those of the gammas, relative to the largest. */
function greeksRace(work: Work, alone: Race): Race {
  const { spots } = work.market;
  const exact = referenceGreeks(work.market, work.contract, { bump: BUMP / 10, paths: 2 ** 14 }).gamma;
  const errorOf = (gamma: Result["gamma"] = []): number =>
    Math.max(...exact.flatMap((row, i) => row.map((value, j) => Math.abs(gamma[i][j] - value)))) /
    Math.max(...exact.flat());
  const result = runHeat("fullgrid", work, alone.ours.settings);
  const race = {
    ...alone,
    work: "The same with all deltas and gammas",
    target: 10,
    ours: sideOf(result, errorOf(result.gamma)),
  };
  if (!alone.theirs) return race;

  // The fewest prices that give central differences: each asset and each pair, moved up and moved down.
  const pairs = spots.flatMap((_, i) => spots.slice(0, i + 1).map((_, j) => [i, j]));
  const moved = pairs.flatMap((pair) =>
    [1, -1].map((side) => spots.map((spot, i) => (pair.includes(i) ? spot * (1 + side * BUMP) : spot))),
  );
  const theirs = runHeat("quantlib-sobol", { ...work, scenarios: [spots, ...moved] }, alone.theirs.settings);
  const bend = (i: number, j: number): number => {
    const at = 1 + 2 * pairs.findIndex(([a, b]) => a === Math.max(i, j) && b === Math.min(i, j));
    return theirs.prices[at] + theirs.prices[at + 1] - 2 * theirs.prices[0];
  };
  const gamma = spots.map((a, i) =>
    spots.map((b, j) => (i === j ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2) / (BUMP * BUMP * a * b)),
  );
  return { ...race, theirs: { ...alone.theirs, ...sideOf(theirs, errorOf(gamma)) } };
}

/** Errors are the worst of the sample, relative as a surface's tolerance is. */
function scenarioRace(work: Work, alone: Race, priceAtSpots: number): Race {
  const { market, contract } = work;
  const box = { lower: market.spots.map((spot) => 0.8 * spot), upper: market.spots.map((spot) => 1.2 * spot) };
  const scenarios = samplePoints(box, SCENARIOS);
  const sample = scenarios.slice(0, SAMPLE);
  const exact = sample.map((spots) => referencePrice({ ...market, spots }, contract, { tolerance: 2e-5 }).price);
  const errorOf = ({ prices }: Result): number =>
    Math.max(...exact.map((price, k) => Math.abs(prices[k] - price) / Math.max(price, priceAtSpots)));
  const result = runHeat("fullgrid", { ...work, scenarios }, alone.ours.settings);
  const race = { ...alone, work: "The same in 10,000 scenarios", target: 100, ours: sideOf(result, errorOf(result)) };
  if (!alone.theirs) return race;
  const theirs = runHeat("quantlib-sobol", { ...work, scenarios: sample }, alone.theirs.settings);
  const seconds = (theirs.seconds * SCENARIOS) / SAMPLE;
  return { ...race, theirs: { ...alone.theirs, ...sideOf(theirs, errorOf(theirs)), seconds } };
}

// Long runs of the peer. They give each figure's reference, and the bias and the noise that the peer is charged for.
import { estimate, type Estimate } from "../note-pricer/estimate";
import type { Note } from "../note-pricer/note";
import { simulate } from "../note-pricer/simulate";
import { bumpedSpots, deltasOf } from "./bumps";
import { CHECKED_SCENARIOS, type Case, type Spots } from "./cases";

/** The standard error of one scramble, at two numbers of paths. */
export type Noise = readonly { readonly paths: number; readonly deviation: number }[];

export interface Figure {
  readonly value: number;
  /** Three standard errors, plus an estimate of the bias of the finest steps. */
  readonly uncertainty: number;
  /** The bias of the time steps, by level. */
  readonly stepBiases: readonly number[];
}

export interface PriceStudy extends Figure {
  readonly noise: Noise;
}

export interface DeltaStudy extends Figure {
  /** A central difference errs by this, times the square of its bump. */
  readonly bumpBias: number;
  /** By `STUDIED_BUMPS`. */
  readonly noises: readonly Noise[];
}

export interface Study {
  readonly price: PriceStudy;
  readonly deltas: readonly DeltaStudy[];
  readonly scenarios: readonly PriceStudy[];
}

/** The last has steps of up to three weeks, and a bias of about 2e-5 of the price. */
export const LEVELS = [0, 1, 2];

/** They lie near the best bump. The second is twice the first, for Richardson extrapolation. */
export const STUDIED_BUMPS = [0.03, 0.06];

interface Size {
  readonly paths: number;
  readonly scrambles: number;
}

interface Plan {
  /** Level 0 gives the value and the noise, at about as many paths as the peer needs. */
  readonly large: Size;
  /** With far fewer paths, it gives the rate at which the noise falls. */
  readonly small: Size;
  /** All levels on the same paths give the differences between them. */
  readonly levels: Size;
}

/** Sized for references that are uncertain by about a fifth of the accuracy. */
const PRICE_PLAN: Plan = {
  large: { paths: 2 ** 16, scrambles: 128 },
  small: { paths: 2 ** 12, scrambles: 256 },
  levels: { paths: 2 ** 16, scrambles: 32 },
};
const DELTA_PLAN: Plan = {
  large: { paths: 2 ** 20, scrambles: 64 },
  small: { paths: 2 ** 15, scrambles: 256 },
  levels: { paths: 2 ** 19, scrambles: 32 },
};

/** The runs are independent, so that their variances add. The timed runs have yet another seed. */
const SEEDS = { large: 101, small: 102, levels: 103 };

/** Halving a time step or a bump, which both err at order two, leaves a third of the change as the error. */
const RICHARDSON = 1 / 3;

type Quantity = (prices: readonly number[]) => number;

export function studyOf({ note, scenarios }: Case): Study {
  return {
    price: studyPrice(note, note.market.spots),
    deltas: studyDeltas(note),
    scenarios: scenarios.slice(0, CHECKED_SCENARIOS).map((spots) => studyPrice(note, spots)),
  };
}

function studyPrice(note: Note, spots: Spots): PriceStudy {
  const runs = runPlan(note, PRICE_PLAN, [spots], [spots]);
  const price: Quantity = (prices) => prices[0];
  return { ...runs.figureOf(price, price), noise: runs.noiseOf(price) };
}

function studyDeltas(note: Note): DeltaStudy[] {
  const { spots } = note.market;
  const [narrow, wide] = STUDIED_BUMPS;
  const [narrowSpots, wideSpots] = STUDIED_BUMPS.map((bump) => bumpedSpots(spots, bump));
  // The levels are compared at the wide bump alone, where the difference is the least noisy.
  const runs = runPlan(note, DELTA_PLAN, [...wideSpots, ...narrowSpots], wideSpots);
  return spots.map((_, asset) => {
    const wideDelta: Quantity = (prices) => deltasOf(prices, spots, wide)[asset];
    const narrowDelta: Quantity = (prices) => deltasOf(prices.slice(wideSpots.length), spots, narrow)[asset];
    const narrowBias: Quantity = (prices) => RICHARDSON * (wideDelta(prices) - narrowDelta(prices));
    return {
      ...runs.figureOf((prices) => narrowDelta(prices) - narrowBias(prices), wideDelta),
      bumpBias: runs.meanOf(narrowBias) / narrow ** 2,
      noises: [narrowDelta, wideDelta].map(runs.noiseOf),
    };
  });
}

interface Runs {
  readonly meanOf: (quantity: Quantity) => number;
  readonly noiseOf: (quantity: Quantity) => Noise;
  /** `coarse` at level 0, plus the change in `refined` on finer steps. */
  readonly figureOf: (coarse: Quantity, refined: Quantity) => Figure;
}

function runPlan(note: Note, plan: Plan, coarseSpots: readonly Spots[], refinedSpots: readonly Spots[]): Runs {
  const coarseStarts = coarseSpots.map((spots) => ({ spots, level: 0 }));
  const refinedStarts = LEVELS.flatMap((level) => refinedSpots.map((spots) => ({ spots, level })));
  const large = simulate(note, { starts: coarseStarts, ...plan.large, seed: SEEDS.large });
  const small = simulate(note, { starts: coarseStarts, ...plan.small, seed: SEEDS.small });
  const levels = simulate(note, { starts: refinedStarts, ...plan.levels, seed: SEEDS.levels });
  const finest = LEVELS.length - 1;
  const changeFrom = (level: number, quantity: Quantity): Estimate =>
    estimate(levels, (prices) => {
      const valueAt = (each: number): number => quantity(prices.slice(each * refinedSpots.length));
      return valueAt(finest) - valueAt(level);
    });
  return {
    meanOf: (quantity) => estimate(large, quantity).mean,
    noiseOf: (quantity) => [
      { paths: plan.small.paths, deviation: estimate(small, quantity).deviation },
      { paths: plan.large.paths, deviation: estimate(large, quantity).deviation },
    ],
    figureOf: (coarse, refined) => {
      const base = estimate(large, coarse);
      const changes = LEVELS.map((level) => changeFrom(level, refined));
      const remainingBias = RICHARDSON * Math.abs(changes[finest - 1].mean);
      return {
        value: base.mean + changes[0].mean,
        uncertainty: Math.hypot(base.uncertainty, changes[0].uncertainty) + remainingBias,
        stepBiases: changes.map(({ mean }) => -mean),
      };
    },
  };
}

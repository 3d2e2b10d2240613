// Times the compiled pricer on the work that it is charged for.
import { listOf } from "../accuracy/random-draws";
import type { Note } from "../note-pricer/note";
import { simulate, type Simulation } from "../note-pricer/simulate";
import { bumpedSpots, deltasOf } from "./bumps";
import type { Spots } from "./cases";
import type { Charge } from "./charge";
import { LEVELS } from "./study";
import { repeated, type Answer } from "./timed";

export interface PeerAnswer extends Answer {
  readonly charge: Charge;
}

/** Enough paths to time a level, and so to choose among them. */
const TRIAL_PATHS = 2 ** 15;

/** Scenarios that share their random numbers. More would spill out of the cache, and fewer would draw them too often. */
const BATCH = 100;

/** The price at today's spots, and its deltas if the charge has a bump. */
export function timePeerToday(note: Note, chargeAt: (level: number) => Charge): PeerAnswer {
  const { spots } = note.market;
  const startsFor = ({ bump }: Charge): Spots[] => [spots, ...(bump ? bumpedSpots(spots, bump) : [])];
  const charge = cheapest(LEVELS.map(chargeAt), (trial) => run(note, startsFor(trial), trial));
  return repeated(() => {
    const { prices, setupSeconds, pathSeconds } = run(note, startsFor(charge), charge);
    const [price, ...bumped] = prices[0];
    const deltas = charge.bump ? deltasOf(bumped, spots, charge.bump) : undefined;
    return { prices: [price], deltas, seconds: setupSeconds + pathSeconds, charge };
  });
}

export function timePeerScenarios(
  note: Note,
  scenarios: readonly Spots[],
  chargeAt: (level: number) => Charge,
): PeerAnswer {
  // Scenarios with a like worst spot are called on the same paths, which can then be dropped for the whole batch.
  const sorted = scenarios.toSorted((a, b) => Math.min(...a) - Math.min(...b));
  const batches = listOf(Math.ceil(sorted.length / BATCH), (k) => sorted.slice(k * BATCH, (k + 1) * BATCH));
  const charge = cheapest(LEVELS.map(chargeAt), (trial) => run(note, scenarios.slice(0, BATCH), trial), batches.length);
  return repeated(() => {
    const runs = batches.map((batch) => run(note, batch, charge));
    const prices = runs.flatMap((each) => each.prices[0]);
    // One set of tables could serve every batch, so only one is charged.
    const seconds = runs.reduce((total, { pathSeconds }) => total + pathSeconds, runs[0].setupSeconds);
    return { prices: scenarios.map((spots) => prices[sorted.indexOf(spots)]), seconds, charge };
  });
}

function run(note: Note, starts: readonly Spots[], { level, paths }: Charge): Simulation {
  return simulate(note, { starts: starts.map((spots) => ({ spots, level })), paths: Math.ceil(paths), scrambles: 1 });
}

/** Finer steps cost more for each path, but their smaller bias leaves room for more noise. */
function cheapest(charges: readonly Charge[], runTrial: (trial: Charge) => Simulation, batches = 1): Charge {
  const feasible = charges.filter(({ paths }) => Number.isFinite(paths));
  if (feasible.length === 0) throw new Error("The peer's bias exceeds the accuracy at every level of its time steps.");
  const costs = feasible.map((charge) => {
    const { setupSeconds, pathSeconds } = runTrial({ ...charge, paths: TRIAL_PATHS });
    return setupSeconds + (batches * pathSeconds * charge.paths) / TRIAL_PATHS;
  });
  return feasible[costs.indexOf(Math.min(...costs))];
}

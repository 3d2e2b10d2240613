import { evaluate, type TensorTrain } from "@fullgrid/tt-core";
import { Path, pathsAlong } from "../path";
import { Fibres } from "../sources/fibres";
import { pointAt } from "../sources/source";
import type { Task } from "../task";
import { joinPoints, type Sample } from "./sample";
import { distance, isPeaked } from "./statistics";
import type { Run } from "./sweep";

/** What a climb raises, from the true value of an entry and the train's. */
export type Height = (value: number, guess: number) => number;

/**
 * How many times larger an entry is than the train says. In the tail of an unknown peak this is large however small the
 * value, whereas the train's own noise, which the plain error would follow, makes it small.
 */
export const underestimate: Height = (value, guess) => Math.abs(value) / (Math.abs(guess) + Number.MIN_VALUE) || 0;

/** The part of a value that the train lacks, discounted where that is a small share, as roundoff on a known peak is. */
export const surplus: Height = (value, guess) => {
  const excess = Math.abs(value) - Math.abs(guess);
  return excess > 0 ? excess * (excess / value) ** 2 : 0;
};

interface Climber {
  readonly point: Int32Array;
  value: number;
  height: number;
}

/** A climber goes on to another pass only if the last one raised its height by this factor. */
const WORTHWHILE_GAIN = 4;

/** Samples' worth of random entries in which to look for an unknown feature, for each search allowed. */
const SCANS_A_SEARCH = { smooth: 1 / 2, peaked: 2 };
/** A scan takes at most this share of the calls that a budget has left, so that a fault can still be mended. */
const SCAN_SHARE = 1 / 4;

/** How many random entries to scan for the starts of a search, given the values at some others. */
export function scanSize({ meter, settings }: Pick<Run, "meter" | "settings">, sample: Float64Array): number {
  const { check, budget } = settings;
  const scans = check.searches * SCANS_A_SEARCH[isPeaked(sample, meter.largest) ? "peaked" : "smooth"];
  return Math.floor(Math.min(scans * check.samples, SCAN_SHARE * (budget.calls - meter.calls)));
}

/**
 * Moves each start to the highest entry of one whole fibre after another. The faintest tail of a feature that the train
 * lacks leads to its top. All starts move together, so that their fibres form one batch.
 */
export function* climb(
  run: Run,
  train: TensorTrain,
  starts: Sample,
  passes: number,
  heightOf: Height = distance,
): Task<Sample> {
  const modes = run.settings.sizes.length;
  const climbers = Array.from(evaluate(train, starts.points), (guess, place) => ({
    point: pointAt(starts.points, place, modes),
    value: starts.values[place],
    height: heightOf(starts.values[place], guess),
  }));
  let active = climbers;
  for (let pass = 0; pass < passes && active.length > 0; pass++) {
    const before = active.map(({ height }) => height);
    yield* climbEveryMode(run, new Fibres(train), active, heightOf);
    active = active.filter(({ height }, place) => height > WORTHWHILE_GAIN * before[place]);
  }
  return {
    points: joinPoints(climbers.map(({ point }) => point)),
    values: Float64Array.from(climbers, ({ value }) => value),
  };
}

function* climbEveryMode(
  { source, settings: { sizes } }: Run,
  fibres: Fibres,
  climbers: Climber[],
  heightOf: Height,
): Task<void> {
  const [first, last] = Path.roots(sizes.length);
  const ahead = climbers.map(({ point }) => pathsAlong(last, point).reverse());
  let behind = climbers.map(() => first);
  for (const [mode, size] of sizes.entries()) {
    const blocks = behind.map((path, place) => ({ near: [path], far: [ahead[place][mode]] }));
    const values = yield* source.blocks(blocks);
    const guesses = fibres.read(blocks);
    climbers.forEach((climber, place) => {
      for (let index = 0, at = place * size; index < size; index++, at++) {
        const height = heightOf(values[at], guesses[at]);
        if (height > climber.height) [climber.point[mode], climber.value, climber.height] = [index, values[at], height];
      }
    });
    behind = behind.map((path, place) => path.extend(climbers[place].point[mode]));
  }
}

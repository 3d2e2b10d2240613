import type { TensorTrain } from "@fullgrid/tt-core";
import { Path, pathsAlong } from "../path";
import { Fibres } from "../sources/fibres";
import { pointAt } from "../sources/source";
import type { Task } from "../task";
import { errorsOn, joinPoints, type Sample } from "./sample";
import { distance } from "./statistics";
import type { Run } from "./sweep";

interface Climber {
  readonly point: Int32Array;
  value: number;
  error: number;
}

/** A climber goes on to another pass only if the last one raised its error by this factor. */
const WORTHWHILE_GAIN = 4;

/**
 * Moves each start uphill on the train's error, to the worst entry of one whole fibre after another. The faintest tail
 * of a feature that the train lacks leads to its top. All starts move together, so that their fibres form one batch.
 */
export function* climb(run: Run, train: TensorTrain, starts: Sample, passes: number): Task<Sample> {
  const modes = run.settings.sizes.length;
  const climbers = Array.from(errorsOn(train, starts), (error, place) => ({
    point: pointAt(starts.points, place, modes),
    value: starts.values[place],
    error,
  }));
  let active = climbers;
  for (let pass = 0; pass < passes && active.length > 0; pass++) {
    const before = active.map(({ error }) => error);
    yield* climbEveryMode(run, new Fibres(train), active);
    active = active.filter(({ error }, place) => error > WORTHWHILE_GAIN * before[place]);
  }
  return {
    points: joinPoints(climbers.map(({ point }) => point)),
    values: Float64Array.from(climbers, ({ value }) => value),
  };
}

function* climbEveryMode({ source, settings: { sizes } }: Run, fibres: Fibres, climbers: Climber[]): Task<void> {
  const [first, last] = Path.roots(sizes.length);
  const ahead = climbers.map(({ point }) => pathsAlong(last, point).reverse());
  let behind = climbers.map(() => first);
  for (const [mode, size] of sizes.entries()) {
    const blocks = behind.map((path, place) => ({ near: [path], far: [ahead[place][mode]] }));
    const values = yield* source.blocks(blocks);
    const guesses = fibres.read(blocks);
    climbers.forEach((climber, place) => {
      for (let index = 0, at = place * size; index < size; index++, at++) {
        const error = distance(values[at], guesses[at]);
        if (error > climber.error) [climber.point[mode], climber.value, climber.error] = [index, values[at], error];
      }
    });
    behind = behind.map((path, place) => path.extend(climbers[place].point[mode]));
  }
}

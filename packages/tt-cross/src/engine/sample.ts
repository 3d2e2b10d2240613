import { evaluate, type TensorTrain } from "@fullgrid/tt-core";
import type { Source } from "../sources/source";
import type { Task } from "../task";
import { distance, highest } from "./statistics";

/** Entries of the tensor: point-major indices, and the true values there. */
export interface Sample {
  readonly points: Int32Array;
  readonly values: Float64Array;
}

export function* sampleAt(source: Source, points: Int32Array): Task<Sample> {
  return { points, values: yield* source.entries(points) };
}

export function joinPoints(parts: readonly Int32Array[]): Int32Array {
  const points = new Int32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (points.set(part, at), at + part.length), 0);
  return points;
}

export function joinSamples(a: Sample, b: Sample): Sample {
  const values = new Float64Array(a.values.length + b.values.length);
  values.set(a.values);
  values.set(b.values, a.values.length);
  return { points: joinPoints([a.points, b.points]), values };
}

export function takeFrom({ points, values }: Sample, places: readonly number[]): Sample {
  const modes = points.length / values.length;
  return {
    points: joinPoints(places.map((place) => points.subarray(place * modes, (place + 1) * modes))),
    values: Float64Array.from(places, (place) => values[place]),
  };
}

export function randomPoints(sizes: readonly number[], count: number, random: () => number): Int32Array {
  const points = new Int32Array(count * sizes.length);
  for (let at = 0; at < points.length; at++) points[at] = Math.floor(random() * sizes[at % sizes.length]);
  return points;
}

export function entriesOf(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size);
}

export function allPoints(sizes: readonly number[]): Int32Array {
  const count = entriesOf(sizes);
  const points = new Int32Array(count * sizes.length);
  for (let place = 0; place < count; place++) {
    for (let mode = sizes.length - 1, rest = place; mode >= 0; rest = Math.floor(rest / sizes[mode--])) {
      points[place * sizes.length + mode] = rest % sizes[mode];
    }
  }
  return points;
}

/** The first entry, the middle one and the last: where monotone and centred functions are largest. */
export function landmarks(sizes: readonly number[]): Int32Array[] {
  return [0, 0.5, 1].map((share) => Int32Array.from(sizes, (size) => Math.round(share * (size - 1))));
}

/** The `count` entries of a sample that score highest, from their values and a train's. */
export function topOf(
  sample: Sample,
  train: TensorTrain,
  score: (value: number, guess: number) => number,
  count: number,
): Sample {
  const scores = evaluate(train, sample.points).map((guess, place) => score(sample.values[place], guess));
  return takeFrom(sample, highest(scores, count));
}

/** The size of a train's error at each entry of a sample. */
export function errorsOn(train: TensorTrain, { points, values }: Sample): Float64Array {
  return evaluate(train, points).map((value, place) => distance(value, values[place]));
}

import { evaluate, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { pointAt } from "../sources/source";
import { joinPoints, type Sample } from "./sample";
import { highest } from "./statistics";

/** A place in the list of all entries, and the value there. */
interface Mark {
  readonly place: bigint;
  readonly value: number;
}

/** More than any quantized variable has bits. */
const MOST_HALVINGS = 64;

/**
 * The entries on both sides of a train's steepest steps, with the modes read as the digits of one number, in either
 * order. One of the two is wrong if the train has misplaced a jump. Bisects the train, and so costs no calls.
 */
export function edgesOf(train: TensorTrain, sample: Sample, count: number): Int32Array {
  const modes = [...train.cores.keys()];
  return joinPoints([modes, modes.toReversed()].map((order) => edgesInOrder(train, order, sample, count)));
}

function edgesInOrder(train: TensorTrain, order: readonly number[], sample: Sample, count: number): Int32Array {
  const sizes = sizesOf(train);
  const radices = sizes.map(BigInt);
  const placeOf = (point: Int32Array): bigint =>
    order.reduce((place, mode) => place * radices[mode] + BigInt(point[mode]), 0n);
  const pointOf = (place: bigint): Int32Array => {
    const point = new Int32Array(sizes.length);
    order.reduceRight((rest, mode) => ((point[mode] = Number(rest % radices[mode])), rest / radices[mode]), place);
    return point;
  };

  const marks = Array.from(sample.values, (value, at) => ({
    value,
    place: placeOf(pointAt(sample.points, at, sizes.length)),
  }));
  marks.sort((a, b) => Number(a.place - b.place));
  const steps = Float64Array.from(marks.slice(1), (mark, at) => rise(marks[at], mark));
  let brackets = highest(steps, count).flatMap((at) => (steps[at] > 0 ? [[marks[at], marks[at + 1]]] : []));

  for (let halving = 0; halving < MOST_HALVINGS && brackets.some(([a, b]) => b.place - a.place > 1n); halving++) {
    const middles = brackets.map(([a, b]) => (a.place + b.place) / 2n);
    const values = evaluate(train, joinPoints(middles.map(pointOf)));
    brackets = brackets.map(([a, b], at) => {
      const middle = { place: middles[at], value: values[at] };
      return rise(a, middle) > rise(middle, b) ? [a, middle] : [middle, b];
    });
  }
  return joinPoints(brackets.flat().map(({ place }) => pointOf(place)));
}

function rise(a: Mark, b: Mark): number {
  return Math.abs(b.value - a.value);
}

import { evaluate, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { entriesOf, joinPoints } from "./sample";

/** Larger modes are no digits of a variable, and a longer number is more than one variable. */
const MOST = { radix: 16, entries: 2 ** 64 };

/**
 * The entries around a train's sharpest bends, with the modes read as the digits of one number, in either order. One of
 * them is wrong if the train has misplaced a jump or a kink. Searches the train, and so costs no calls.
 */
export function edgesOf(train: TensorTrain, count: number): Int32Array {
  const sizes = sizesOf(train);
  if (Math.max(...sizes) > MOST.radix || entriesOf(sizes) > MOST.entries) return new Int32Array(0);
  const modes = [...sizes.keys()];
  return joinPoints([modes, modes.toReversed()].map((order) => edgesInOrder(train, order, count)));
}

/** Covers all entries with overlapping windows, and narrows each to the half with the largest second difference. */
function edgesInOrder(train: TensorTrain, order: readonly number[], count: number): Int32Array {
  const radices = sizesOf(train).map(BigInt);
  const last = radices.reduce((product, radix) => product * radix) - 1n;
  const around = (centres: readonly bigint[], reach: bigint, steps: readonly bigint[]): Int32Array => {
    const places = centres.flatMap((centre) => steps.map((step) => clamp(centre + step * reach, last)));
    return pointsAt(places, radices, order);
  };

  let reach = last / BigInt(count + 1) + 1n;
  let centres = Array.from({ length: count }, (_, window) => BigInt(window + 1) * reach);
  while (reach > 1n) {
    reach = (reach + 1n) / 2n;
    const values = evaluate(train, around(centres, reach, [-2n, -1n, 0n, 1n, 2n]));
    centres = centres.map((centre, window) => {
      const bends = [1, 2, 3].map((at) => bendAt(values, 5 * window + at));
      return centre + BigInt(bends.indexOf(Math.max(...bends)) - 1) * reach;
    });
  }
  return around(centres, reach, [-1n, 0n, 1n]);
}

function bendAt(values: Float64Array, at: number): number {
  return Math.abs(values[at - 1] - 2 * values[at] + values[at + 1]) || 0;
}

function clamp(place: bigint, last: bigint): bigint {
  return place < 0n ? 0n : place > last ? last : place;
}

/** The digits of each place, where `order` lists the modes from the most significant. */
function pointsAt(places: readonly bigint[], radices: readonly bigint[], order: readonly number[]): Int32Array {
  const points = new Int32Array(places.length * order.length);
  places.forEach((place, point) => {
    for (let digit = order.length - 1, rest = place; digit >= 0; rest /= radices[order[digit--]]) {
      points[point * order.length + order[digit]] = Number(rest % radices[order[digit]]);
    }
  });
  return points;
}

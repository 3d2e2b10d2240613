import { createRandom } from "@fullgrid/tt-core";
import type { Cell, PointFunction } from "../contract";
import { scratch } from "../scratch";
import type { CustomPayoff } from "../terms";
import { accumulate, affine } from "../vectors";
import { growthOf, type Payoff } from "./payoff";

/** A user's function of the spots. Nothing is known of it, so it is taken to grow like a spot and to have kinks anywhere. */
export function custom(pays: CustomPayoff, today: readonly number[]): Payoff {
  const assets = today.length;
  let ridged: boolean | undefined;
  const exact: PointFunction = ({ count, spots }, out) => {
    const amounts = pays(spots.map((column) => column.subarray(0, count)));
    if (amounts?.length !== count) {
      throw new RangeError(
        `contract.payoff must return one amount a scenario: it got ${count} and gave ${amounts?.length ?? "no array"}.`,
      );
    }
    for (let point = 0; point < count; point++) {
      out[point] = amounts[point];
      if (Number.isFinite(out[point])) continue;
      const where = spots.map((column) => column[point]).join(", ");
      throw new RangeError(
        `contract.payoff gave ${amounts[point]} at the spots ${where}. It must be finite for all positive spots.`,
      );
    }
  };
  return {
    proceeds: () => exact,
    settlement: (cell) => (cell.length === 0 ? exact : averaged(exact, cell, assets)),
    shape: {
      kinks: Array.from({ length: assets }, (_, asset) => [
        { asset },
        ...Array.from({ length: asset }, (_, other) => ({ asset, other })),
      ]).flat(),
      uses: new Array<boolean>(assets).fill(true),
      growth: Array.from({ length: assets }, (_, asset) => growthOf(asset, 1, assets)),
      ridged: () => (ridged ??= !looksConvex(exact, today)),
      nonnegative: false,
    },
  };
}

const CHORDS = 8192;

/** Whether the payoff lies below each of many random chords, short and long, near today's spots and far from them. */
function looksConvex(exact: PointFunction, today: readonly number[]): boolean {
  const random = createRandom(1);
  const signed = (): number => 2 * random() - 1;
  const reaches = Float64Array.from({ length: CHORDS }, () => 3 * 0.01 ** random());
  const middles = today.map((spot) => reaches.map((reach) => spot * Math.exp(reach * signed())));
  const halves = middles.map((column) =>
    column.map((spot, chord) => spot * Math.min(reaches[chord] / 2, 0.9) * signed()),
  );
  const [before, middle, after] = [-1, 0, 1].map((side) => {
    const values = new Float64Array(CHORDS);
    const spots = middles.map((column, asset) => column.map((spot, chord) => spot + side * halves[asset][chord]));
    exact({ count: CHORDS, spots }, values);
    return values;
  });
  const roundoff = 1e-11 * middle.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return middle.every((value, chord) => 2 * value <= before[chord] + after[chord] + roundoff);
}

/** 4/3 of the mean over the cell less 1/3 of the mean over one twice as wide, which cancels the second-order bias. */
function averaged(exact: PointFunction, cell: Cell, assets: number): PointFunction {
  // Grids of few axes have few points, and a jump can line up with them all: sample those cells densely.
  const count = [509, 31][cell.length - 1] ?? 7;
  const samples = latticeOf(count, cell.length).flatMap((offsets) =>
    [1, 2].map((stretch) => ({
      weight: (stretch === 1 ? 4 / 3 : -1 / 3) / count,
      factors: cell[0].map((_, asset) =>
        Math.exp(stretch * offsets.reduce((sum, offset, axis) => sum + offset * cell[axis][asset], 0)),
      ),
    })),
  );
  const [columns, values] = [Array.from({ length: assets }, scratch), scratch()];
  return (points, out) => {
    const [moved, value] = [columns.map((column) => column(points.count)), values(points.count)];
    out.fill(0, 0, points.count);
    for (const { weight, factors } of samples) {
      moved.forEach((column, asset) => affine(column, factors[asset], points.spots[asset], 0, points.count));
      exact({ count: points.count, spots: moved }, value);
      accumulate(out, weight, value, points.count);
    }
  };
}

/** A prime number of points in the centred unit cube, symmetric about its centre and evenly spaced along every axis. */
function latticeOf(count: number, axes: number): number[][] {
  const generator = Math.round(count * 0.382);
  const strides = [1];
  while (strides.length < axes) strides.push((strides[strides.length - 1] * generator) % count);
  return Array.from({ length: count }, (_, point) =>
    strides.map((stride) => (point * stride) / count - Math.round((point * stride) / count)),
  );
}

import { createRandom } from "@fullgrid/tt-core";
import type { PointFunction } from "../../contract/event";
import { averagersOf } from "./cell-average";
import { growthOf, type Payoff } from "./payoff";

/**
 * What a contract pays, for many scenarios at once: `spots[asset][scenario]` in, one amount per scenario out.
 * The arrays are reused between calls, so neither keep nor change them.
 */
export type CustomPayoff = (spots: readonly Float64Array[]) => ArrayLike<number>;

/** A user's function of the spots. Nothing is known of it, so it is taken to grow like a spot and to have kinks anywhere. */
export function custom(pays: CustomPayoff, today: readonly number[]): Payoff {
  const assets = today.length;
  let ridged: boolean | undefined;
  const exact: PointFunction = ({ count, spots }, out) => {
    const amounts = pays(spots.map((column) => column.subarray(0, count)));
    if (amounts?.length !== count) {
      throw new RangeError(
        `contract.payoff must return one amount per scenario: it got ${count} and gave ${amounts?.length ?? "no array"}.`,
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
    exerciseValue: () => exact,
    ...averagersOf(exact, today),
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

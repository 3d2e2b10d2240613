import { createScratch } from "@fullgrid/tt-core/linalg";
import { accumulate } from "../../numerics/vectors";
import { growthOf, type Level } from "./payoff";

/** Σ wᵢSᵢ less the strike. Weights and strike may have any sign. */
export function basket(weights: readonly number[], strike: number): Level {
  const spare = createScratch();
  return {
    legs:
      () =>
      ({ count, spots }, long, short) => {
        long.fill(Math.max(-strike, 0), 0, count);
        short.fill(Math.max(strike, 0), 0, count);
        for (let asset = 0; asset < weights.length; asset++) {
          const weight = weights[asset];
          if (weight !== 0) accumulate(weight > 0 ? long : short, Math.abs(weight), spots[asset], count);
        }
      },
    // Under unequal vols an asset's share of its leg varies widely along the kink, and with it the kink's steepness.
    widths:
      (cell) =>
      ({ count, spots }, long, short, out) => {
        out.fill(0, 0, count);
        for (const moves of cell) {
          const [rise, fall] = [0, 1].map((slot) => spare(count, slot).fill(0, 0, count));
          weights.forEach((weight, asset) => {
            const factor = Math.abs(weight) * moves[asset];
            if (factor !== 0) accumulate(weight > 0 ? rise : fall, factor, spots[asset], count);
          });
          for (let point = 0; point < count; point++) {
            const width = Math.abs(rise[point] / long[point] - fall[point] / short[point]);
            if (width > out[point]) out[point] = width;
          }
        }
      },
    shape: (type) => ({
      gradient: (spots) => weights.map((weight, asset) => weight * spots[asset]),
      kinks: [],
      uses: weights.map((weight) => weight !== 0),
      growth: weights.flatMap((weight, asset) =>
        (type === "call" ? weight > 0 : weight < 0) ? [growthOf(asset, Math.abs(weight), weights.length)] : [],
      ),
      ridged: () => false,
    }),
  };
}

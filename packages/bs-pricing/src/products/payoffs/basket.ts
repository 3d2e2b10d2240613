import { widthAlong } from "../../contract/smoothing";
import { accumulate } from "../../numerics/vectors";
import { growthOf, type Level } from "./payoff";

/** Σ wᵢSᵢ less the strike. Weights and strike may have any sign. */
export function basket(weights: readonly number[], strike: number, today: readonly number[]): Level {
  const legToday = (sign: number): number =>
    weights.reduce(
      (sum, weight, asset) => sum + Math.max(sign * weight, 0) * today[asset],
      Math.max(-sign * strike, 0),
    );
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
    width: (cell) =>
      widthAlong(
        cell,
        (asset) => weights[asset] && (weights[asset] * today[asset]) / legToday(Math.sign(weights[asset])),
      ),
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

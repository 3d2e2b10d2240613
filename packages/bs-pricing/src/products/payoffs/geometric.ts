import { widthAlong } from "../../contract/smoothing";
import type { Level } from "./payoff";

/** Π Sᵢ^wᵢ less the strike. */
export function geometric(weights: readonly number[], strike: number): Level {
  return {
    legs:
      () =>
      ({ count, spots }, long, short) => {
        long.fill(0, 0, count);
        weights.forEach((weight, asset) => {
          if (weight !== 0)
            for (let point = 0; point < count; point++) long[point] += weight * Math.log(spots[asset][point]);
        });
        for (let point = 0; point < count; point++) long[point] = Math.exp(long[point]) + Math.max(-strike, 0);
        short.fill(Math.max(strike, 0), 0, count);
      },
    widths(cell) {
      const width = widthAlong(cell, (asset) => weights[asset]);
      return ({ count }, _long, _short, out) => void out.fill(width, 0, count);
    },
    shape: (type) => ({
      gradient: () => [...weights],
      kinks: [],
      uses: weights.map((weight) => weight !== 0),
      growth: type === "call" ? [{ scale: 1, powers: weights }] : [],
      ridged: () => false,
    }),
  };
}

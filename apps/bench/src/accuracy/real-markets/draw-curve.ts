import type { Curve } from "@fullgrid/references";
import { rounded, type RandomDraws } from "../random-draws";

const PILLARS = [
  [0.5, 2],
  [0.25, 0.5, 1, 2, 5],
  [0.0833, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7, 10],
];

/** A curve that rises or falls through `level` at about a year, by up to `slope` either side, and is a little rough. */
export function drawCurve(random: RandomDraws, level: number, slope: number): Curve {
  const [times, tilt] = [random.pick(PILLARS), random.uniform(-slope, slope)];
  const zeroRates = times.map((time) =>
    rounded(level + (tilt * (time - 1)) / (time + 1) + random.uniform(-slope, slope) / 20, 4),
  );
  if (random.chance(0.7)) return { times, zeroRates };
  return { times, discountFactors: times.map((time, k) => rounded(Math.exp(-zeroRates[k] * time), 7)) };
}

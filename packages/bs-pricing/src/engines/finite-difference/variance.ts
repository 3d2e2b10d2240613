import type { LocalVolatility, Market } from "../../market/market";
import { volAt } from "../../market/volatility";

/** The mean of σ² from one time to another, as a function of the spot. Exact, as a table is linear between its times. */
export function meanVariance(vol: number | LocalVolatility, from: number, to: number): (spot: number) => number {
  if (typeof vol === "number" || from === to) return (spot) => volAt(vol, from, spot) ** 2;
  const times = [from, ...vol.times.filter((time) => time > from && time < to), to];
  return (spot) => {
    const vols = times.map((time) => volAt(vol, time, spot));
    const pieces = vols.slice(1).map((end, k) => (times[k + 1] - times[k]) * (end ** 2 + end * vols[k] + vols[k] ** 2));
    return pieces.reduce((sum, piece) => sum + piece) / (3 * (to - from));
  };
}

/** Whether the equation's coefficients on a grid with these drifts change as time passes. */
export function variesInTime({ vols }: Market, drifts: readonly number[]): boolean {
  return vols.some(
    (vol, asset) =>
      typeof vol !== "number" &&
      (drifts[asset] !== 0 || vol.values.some((row) => row.some((value, column) => value !== vol.values[0][column]))),
  );
}

import type { LocalVolatility, Market } from "../market";

/** The market's vols, or `undefined` if any of them is a table. */
export function constantVols(market: Market): readonly number[] | undefined {
  return market.vols.every((vol) => typeof vol === "number") ? market.vols : undefined;
}

/** A vol at one time and spot. A table is linear in time and in spot between its nodes, and flat beyond them. */
export function volAt(vol: number | LocalVolatility, time: number, spot: number): number {
  if (typeof vol === "number") return vol;
  return piecewiseLinear(vol.times, time, (row) =>
    piecewiseLinear(vol.spots, spot, (column) => vol.values[row][column]),
  );
}

/** The covariance of the log-spots' changes over one year. */
export function covarianceOf(vols: readonly number[], correlation: Market["correlation"]): number[][] {
  return correlation.map((row, i) => row.map((rho, j) => rho * vols[i] * vols[j]));
}

function piecewiseLinear(nodes: readonly number[], at: number, valueOf: (node: number) => number): number {
  const above = nodes.findIndex((node) => node > at);
  if (above === 0) return valueOf(0);
  if (above < 0) return valueOf(nodes.length - 1);
  const share = (at - nodes[above - 1]) / (nodes[above] - nodes[above - 1]);
  return (1 - share) * valueOf(above - 1) + share * valueOf(above);
}

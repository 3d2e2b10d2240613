import type { LocalVolatility } from "../types";
import type { Model } from "./problem";

/** The vol against the spot, at one time. */
export function smileAt(vol: number | LocalVolatility, time: number): (spot: number) => number {
  if (typeof vol === "number") return () => vol;
  const row = vol.spots.map((_, column) =>
    interpolate(
      vol.times,
      vol.values.map((values) => values[column]),
      time,
    ),
  );
  return (spot) => interpolate(vol.spots, row, spot);
}

/** Each asset's root-mean-square vol at today's spot: a scale for choosing grids and directions. */
export function typicalVols({ vols, spots }: Model, maturity: number): number[] {
  const samples = 16;
  return vols.map((vol, i) => {
    if (typeof vol === "number") return vol;
    const overTime = Array.from({ length: samples }, (_, k) =>
      smileAt(vol, (maturity * (k + 0.5)) / samples)(spots[i]),
    );
    return Math.hypot(...overTime) / Math.sqrt(samples) || highestVol(vol);
  });
}

export function highestVol(vol: number | LocalVolatility): number {
  return typeof vol === "number" ? vol : Math.max(...vol.values.map((row) => Math.max(...row)));
}

/** The times before maturity at which some table bends. */
export function tableTimes({ vols }: Model, maturity: number): number[] {
  return vols
    .flatMap((vol) => (typeof vol === "number" ? [] : vol.times))
    .filter((time) => time > 0 && time < maturity);
}

function interpolate(nodes: readonly number[], values: readonly number[], at: number): number {
  let [low, high] = [0, nodes.length - 1];
  if (at <= nodes[low]) return values[low];
  if (at >= nodes[high]) return values[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= at) low = middle;
    else high = middle;
  }
  return values[low] + ((values[high] - values[low]) * (at - nodes[low])) / (nodes[high] - nodes[low]);
}

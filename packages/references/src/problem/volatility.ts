import { sum } from "../numerics/vectors";
import type { LocalVolatility } from "../types";
import { chordGaps } from "./curve";
import { carryOf, type Model } from "./model";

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

/**
 * An asset's vol over the step that ends at each of `times`, against its log-spot at the step's start. An Euler step
 * takes the forward to grow evenly, so where a pillar bends it the vol is read at the mean gap from that line.
 */
export function stepVols(model: Model, asset: number, times: readonly number[]): ((logSpot: number) => number)[] {
  const vol = model.vols[asset];
  return times.map((to, k) => {
    if (typeof vol === "number") return () => vol;
    const from = times[Math.max(0, k - 1)];
    const smile = smileAt(vol, (to + from) / 2);
    const gaps = chordGaps(carryOf(model, asset), from, to);
    const shift = sum(
      gaps.map(({ gap }, j) => (gap * ((gaps[j + 1]?.time ?? to) - (gaps[j - 1]?.time ?? from))) / (2 * (to - from))),
    );
    return (logSpot) => smile(Math.exp(logSpot + shift));
  });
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

import { ascending, sum } from "../numerics/vectors";
import type { LocalVolatility } from "../types";
import { chordGaps, countUpTo, forwardRatesUntil, type RateCurve } from "./curve";
import { carryOf, exDates, type Model } from "./model";

/** A vol that is constant between pillars. */
export interface TermVol {
  readonly kind: "term";
  readonly forwardVols: RateCurve;
}

interface TableVol {
  readonly kind: "table";
  readonly table: LocalVolatility;
}

export type PlainVol = number | TermVol | TableVol;

/**
 * A vol that applies to the spot less an escrow D, which grows at the asset's carry. The whole spot then grows at that
 * carry too, and drops on each ex-date, so that it follows the spot model under the local vol σ · (1 − D / S).
 */
interface EscrowedVol {
  readonly kind: "escrowed";
  readonly vol: PlainVol;
  readonly escrow: (time: number) => number;
}

export type Vol = PlainVol | EscrowedVol;

/** In years: half a minute. Two rows of a table that are this close are the two sides of one jump. */
const JUMP_WIDTH = 1e-6;

/** Whether a vol may depend on the spot. */
export function isLocal(vol: Vol): vol is TableVol | EscrowedVol {
  return typeof vol !== "number" && vol.kind !== "term";
}

/** The vol as it was given, without any escrow. */
export function plainVol(vol: Vol): PlainVol {
  return typeof vol !== "number" && vol.kind === "escrowed" ? vol.vol : vol;
}

/** The value against time of the dividends that the vol does not apply to, if there are any. */
export function escrowOf(vol: Vol): EscrowedVol["escrow"] | undefined {
  return typeof vol !== "number" && vol.kind === "escrowed" ? vol.escrow : undefined;
}

export function tableOf(vol: Vol): LocalVolatility | undefined {
  const plain = plainVol(vol);
  return typeof plain !== "number" && plain.kind === "table" ? plain.table : undefined;
}

/** The vol just after a time. */
export function forwardVolAt(vol: number | TermVol, time: number): number {
  return typeof vol === "number" ? vol : vol.forwardVols.average(time, time);
}

/** The vol against the spot, at one time. */
export function smileAt(vol: Vol, time: number): (spot: number) => number {
  if (!isLocal(vol)) {
    const level = forwardVolAt(vol, time);
    return () => level;
  }
  if (vol.kind === "escrowed") {
    const [smile, escrow] = [smileAt(vol.vol, time), vol.escrow(time)];
    return (spot) => (spot > escrow ? smile(spot) * (1 - escrow / spot) : 0);
  }
  const { times, spots, values } = vol.table;
  const first = Math.max(0, countUpTo(times, time) - 1);
  const [ends, rows] = [times.slice(first, first + 2), values.slice(first, first + 2)];
  const row = spots.map((_, column) =>
    interpolate(
      ends,
      rows.map((each) => each[column]),
      time,
    ),
  );
  return (spot) => interpolate(spots, row, spot);
}

/** The smiles just inside each end of a stretch of time, so that neither is from across a jump. */
export function smilesWithin(vol: Vol, from: number, to: number): ((spot: number) => number)[] {
  const margin = Math.min(JUMP_WIDTH, (to - from) / 2);
  return [smileAt(vol, from + margin), smileAt(vol, to - margin)];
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

export function highestVol(vol: Vol): number {
  if (typeof vol === "number") return vol;
  if (vol.kind === "escrowed") return highestVol(vol.vol);
  if (vol.kind === "term") return Math.max(...forwardRatesUntil(vol.forwardVols, Infinity));
  return Math.max(...vol.table.values.map((row) => Math.max(...row)));
}

/** The times at which a vol, as it was given, bends or jumps. */
export function volTimes(vol: Vol): readonly number[] {
  const plain = plainVol(vol);
  return typeof plain === "number" ? [] : plain.kind === "term" ? plain.forwardVols.pillars : plain.table.times;
}

/**
 * The ascending `dates` from today to maturity, with each ex-date and each time at which a vol bends or jumps. Steps read
 * a vol at their middle, so a jump needs only one date, and none if it is on another.
 */
export function withMarketDates(model: Model, dates: readonly number[]): number[] {
  const all = ascending([...dates, ...exDates(model)]);
  for (const time of ascending(model.vols.flatMap(volTimes))) {
    const next = countUpTo(all, time);
    if (time - all[next - 1] > JUMP_WIDTH && all[next] - time > JUMP_WIDTH) all.splice(next, 0, time);
  }
  return all;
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

import type { AutocallableTerms } from "@fullgrid/references";
import type { Note } from "./note";
import { timelineOf } from "./timeline";

/** One price to compute. */
export interface Start {
  readonly spots: readonly number[];
  /** The level of refinement of its time steps. */
  readonly level: number;
}

export interface Job {
  /** They share their random numbers. */
  readonly starts: readonly Start[];
  /** For each scramble. Rounded up to a multiple of 1,024. */
  readonly paths: number;
  readonly scrambles: number;
  /** @defaultValue 1 */
  readonly seed?: number;
}

/** Stands for a level or a cap that is never reached. */
const NEVER = 1e30;

const UNDERLYINGS = ["min", "max", "basket"];

/** The text that native/job.hpp reads. */
export function encodeJob(note: Note, { starts, paths, scrambles, seed = 1 }: Job): string {
  const { market, contract } = note;
  if (contract.callTimes !== undefined) throw new Error("The compiled pricer does not support callTimes.");
  const { spots, correlation } = market;
  const matrix = spots.map((_, i) =>
    spots.map((_, j) => (i === j ? 1 : typeof correlation === "number" ? correlation : correlation[i][j])),
  );
  const dates = timelineOf(contract, Math.max(...starts.map(({ level }) => level)));
  return record(
    list(spots.map((_, asset) => encodeAsset(note, asset))),
    list(matrix.map(list)),
    encodeTerms(note),
    list(dates.map(({ time, level, bridged, knockIn, observed }) => record(time, level, bridged, knockIn, observed))),
    list(starts.map((start) => encodeStart(contract, start))),
    paths,
    scrambles,
    seed,
  );
}

function encodeAsset({ market, contract }: Note, asset: number): string {
  const vol = market.vols[asset];
  const { times, spots, values } = typeof vol === "number" ? { times: [0], spots: [1], values: [[vol]] } : vol;
  return record(
    market.rate - market.dividends[asset],
    weightsOf(contract)[asset],
    list(times),
    list(spots.map((spot) => spot / contract.initialLevels[asset])),
    list(values.map(list)),
  );
}

function encodeTerms({ market, contract }: Note): string {
  const { underlying = "min", strike = 1, paymentTimes = contract.observationTimes } = contract;
  const observations = paymentTimes.map((time, k) =>
    record(
      Math.exp(-(market.rate + (contract.creditSpread ?? 0)) * time),
      entryOf(contract.autocallLevel, k) ?? NEVER,
      entryOf(contract.couponLevel, k) ?? 0,
      entryOf(contract.coupon, k) ?? 0,
      entryOf(contract.autocallPremium, k) ?? 0,
    ),
  );
  return record(
    UNDERLYINGS.indexOf(underlying),
    contract.memory ?? false,
    contract.knockInTimes === "continuous",
    contract.notional,
    contract.knockInLevel,
    strike,
    contract.gearing ?? 1 / strike,
    contract.participation ?? 0,
    contract.cap ?? NEVER,
    contract.finalPremium ?? 0,
    contract.couponsOwed ?? 0,
    list(observations),
  );
}

function encodeStart(contract: AutocallableTerms, { spots, level }: Start): string {
  const { initialLevels, knockInTimes, knockInLevel, knockedIn = false } = contract;
  const performances = spots.map((spot, i) => spot / initialLevels[i]);
  const testedToday = knockInTimes === "continuous" || (knockInTimes?.includes(0) ?? false);
  const knocked = knockedIn || (testedToday && underlyingOf(contract, performances) < knockInLevel);
  return record(level, knocked, list(performances));
}

function weightsOf({
  underlying,
  initialLevels,
  weights = initialLevels.map(() => 1),
}: AutocallableTerms): readonly number[] {
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => (underlying === "basket" ? weight / total : 1));
}

function underlyingOf(contract: AutocallableTerms, performances: readonly number[]): number {
  const { underlying = "min" } = contract;
  if (underlying !== "basket") return Math[underlying](...performances);
  return weightsOf(contract).reduce((total, weight, i) => total + weight * performances[i], 0);
}

function entryOf(term: AutocallableTerms["autocallLevel"] | undefined, observation: number): number | null | undefined {
  return typeof term === "object" ? term?.[observation] : term;
}

export function record(...fields: readonly (string | number | boolean)[]): string {
  return fields.map((field) => (typeof field === "boolean" ? Number(field) : field)).join(" ");
}

export function list(items: readonly (string | number)[]): string {
  return [items.length, ...items].join(" ");
}

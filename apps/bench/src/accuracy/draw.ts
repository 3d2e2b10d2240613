import type { AutocallableTerms, Market, OptionTerms, Rights, Terms } from "@fullgrid/references";
import type { Note } from "../note-pricer/note";
import { drawAutocallable, drawBarriers, drawMoneyness, drawOption, drawExercise, type Style } from "./contracts";
import { drawNote } from "./notes/draw-note";
import { createRandomDraws, listOf, rounded, type RandomDraws } from "./random-draws";
import { drawMarket, drawMaturity, drawVolTable, type FlatMarket } from "./markets";
import { NOTIONAL, PAYOFF_NAMES, payoffOf, type NamedPayoff } from "./payoffs";
import { drawMarketBarrier, drawMarketNote, drawMarketOption } from "./real-markets/draw-contracts";

/** A spec as plain data. Unless its payoff is custom, `fullgrid price` reads it as it prints. */
export interface DrawnSpec {
  readonly market: Market;
  readonly contract: OptionTerms | AutocallableTerms | (Rights & { readonly payoff: NamedPayoff });
}

export interface FlatSpec extends DrawnSpec {
  readonly market: FlatMarket;
}

export interface Draw {
  readonly id: string;
  readonly kind: string;
  readonly spec: DrawnSpec;
}

const MOSTLY_EUROPEAN: readonly Style[] = ["european", "european", "european", "bermudan", "american"];

const vanilla = (style: Style) => (random: RandomDraws) => {
  const market = drawMarket(random);
  return { market, contract: drawOption(random, market, drawExercise(random, drawMaturity(random), style)) };
};

const withBarriers = (monitoring: "discrete" | "continuous", mostAssets: number) => (random: RandomDraws) => {
  const market = drawMarket(random, mostAssets);
  const option = drawOption(random, market, drawExercise(random, drawMaturity(random), random.pick(MOSTLY_EUROPEAN)));
  return { market, contract: { ...option, ...drawBarriers(random, market, option.maturity, monitoring) } };
};

function autocallable(random: RandomDraws): DrawnSpec {
  const market = drawMarket(random, 5);
  return { market, contract: drawAutocallable(random, market) };
}

function localVol(random: RandomDraws): DrawnSpec {
  const flat = drawMarket(random, 3);
  const contract = drawOption(random, flat, drawExercise(random, drawMaturity(random), random.pick(MOSTLY_EUROPEAN)));
  const vols = flat.vols.map((vol, i) => drawVolTable(random, flat.spots[i], vol, contract.maturity));
  return { market: { ...flat, vols }, contract };
}

function custom(random: RandomDraws): DrawnSpec {
  const market = drawMarket(random, 5);
  const rights = drawExercise(random, drawMaturity(random), random.pick(MOSTLY_EUROPEAN));
  const deviation = Math.min(1, Math.hypot(...market.vols) * Math.sqrt(rights.maturity / market.vols.length));
  const strike = rounded(Math.exp((drawMoneyness(random) * deviation) / 2));
  return { market, contract: { payoff: { name: random.pick(PAYOFF_NAMES), strike }, ...rights } };
}

/** Add a kind at the end: a contract's seed follows from its kind's place and its own number. */
const KINDS: readonly (readonly [kind: string, count: number, draw: (random: RandomDraws) => DrawnSpec])[] = [
  ["european", 110, vanilla("european")],
  ["bermudan", 45, vanilla("bermudan")],
  ["american", 55, vanilla("american")],
  ["discrete-barrier", 30, withBarriers("discrete", 5)],
  ["continuous-barrier", 20, withBarriers("continuous", 3)],
  ["autocallable", 24, autocallable],
  ["local-vol", 12, localVol],
  ["custom", 24, custom],
  ["note", 100, drawNote],
  ["market-european", 16, (random) => drawMarketOption(random, "european")],
  ["market-bermudan", 10, (random) => drawMarketOption(random, "bermudan")],
  ["market-american", 14, (random) => drawMarketOption(random, "american")],
  ["market-barrier", 16, (random) => drawMarketBarrier(random, random.pick(MOSTLY_EUROPEAN))],
  ["market-note", 24, drawMarketNote],
];

/** Every contract that the seed gives. None is ever dropped. */
export function drawContracts(seed = 1): Draw[] {
  return KINDS.flatMap(([kind, count, draw], place) =>
    listOf(count, (index) => ({
      id: `${kind}-${index + 1}`,
      kind,
      spec: draw(createRandomDraws(1e6 * seed + 1e4 * place + index)),
    })),
  );
}

export function isNote(draw: Draw): draw is Draw & { readonly spec: Note } {
  return draw.kind === "note";
}

/** Whether its vols, yields and rate are constants. */
export function isFlat(draw: Draw): draw is Draw & { readonly spec: FlatSpec } {
  return !isNote(draw) && !inRealMarket(draw) && draw.kind !== "local-vol";
}

export function inRealMarket({ kind }: Draw): boolean {
  return kind.startsWith("market-");
}

/** The references of these notes are too loose to judge a tolerance of 1e-4. */
export function hasNoteTolerance(draw: Draw): boolean {
  return isNote(draw) || draw.kind === "market-note";
}

/** Whether the price depends on the local vol that the product fits to quoted smiles. */
export function dependsOnFit({ spec }: Draw): boolean {
  return spec.market.vols.some((vol) => typeof vol === "object" && "strikes" in vol);
}

export function termsOf({ market, contract }: DrawnSpec): Terms {
  if (!isCustom(contract)) return contract;
  return { ...contract, payoff: payoffOf(contract.payoff, market.spots), notional: NOTIONAL };
}

/** What a tolerance is relative to: the price, or 0.1% of the contract's size if that is more. */
export function scaleOf({ market, contract }: DrawnSpec, price: number): number {
  const size = isCustom(contract)
    ? NOTIONAL
    : contract.payoff === "autocallable"
      ? contract.notional
      : Math.max(Math.abs(contract.strike), ...market.spots.map((s, i) => Math.abs(s * (contract.weights?.[i] ?? 1))));
  return Math.max(Math.abs(price), 1e-3 * size);
}

function isCustom(contract: DrawnSpec["contract"]): contract is Rights & { readonly payoff: NamedPayoff } {
  return typeof contract.payoff === "object";
}

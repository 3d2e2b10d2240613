import type { AutocallableTerms, Market, OptionTerms } from "@fullgrid/references";
import { drawBarriers, drawExercise, drawOption, type Style } from "../contracts";
import { drawMarket, type FlatMarket } from "../markets";
import { drawNoteTerms } from "../notes/draw-terms";
import { rounded, type RandomDraws } from "../random-draws";
import { drawRealMarket } from "./draw-market";

interface MarketSpec {
  readonly market: Market;
  readonly contract: OptionTerms | AutocallableTerms;
}

const MOST_ASSETS = 5;
/** On more assets than a grid fits, the reference for early exercise or a barrier is seldom sharp. */
const GRID_ASSETS = 3;

export function drawMarketOption(random: RandomDraws, style: Style): MarketSpec {
  const flat = drawLevels(random, style === "european" || random.chance(0.2) ? MOST_ASSETS : GRID_ASSETS);
  return inRealMarket(random, flat, drawOption(random, flat, drawExercise(random, drawLife(random), style)));
}

export function drawMarketBarrier(random: RandomDraws, style: Style): MarketSpec {
  const flat = drawLevels(random, GRID_ASSETS);
  const option = drawOption(random, flat, drawExercise(random, drawLife(random), style));
  const monitoring = random.pick(["discrete", "continuous"] as const);
  return inRealMarket(random, flat, { ...option, ...drawBarriers(random, flat, option.maturity, monitoring) });
}

export function drawMarketNote(random: RandomDraws): MarketSpec {
  const [flat, running] = [drawLevels(random, MOST_ASSETS), random.chance(0.4)];
  const initialLevels = flat.spots.map((spot) => (running ? rounded(spot * random.uniform(0.9, 1.25)) : spot));
  const contract = drawNoteTerms(random, initialLevels, running);
  return { market: drawRealMarket(random, flat, contract.observationTimes), contract };
}

function inRealMarket(random: RandomDraws, flat: FlatMarket, contract: OptionTerms): MarketSpec {
  const { exerciseTimes = [], barriers = [], maturity } = contract;
  const dates = [...exerciseTimes, ...barriers.flatMap(({ monitoringTimes = [] }) => monitoringTimes), maturity];
  return { market: drawRealMarket(random, flat, dates), contract };
}

/** The usual levels of equities. They set the strike and the barriers, and the real market is drawn about them. */
function drawLevels(random: RandomDraws, mostAssets: number): FlatMarket {
  const { spots, correlation } = drawMarket(random, mostAssets);
  return {
    spots,
    vols: spots.map(() => random.uniform(0.13, 0.45)),
    dividends: spots.map(() => random.uniform(0.005, 0.05)),
    rate: random.uniform(-0.005, 0.06),
    correlation,
  };
}

function drawLife(random: RandomDraws): number {
  return random.pick([0.5, 1, 2, random.uniform(0.1, 1), random.uniform(1, 4)]);
}

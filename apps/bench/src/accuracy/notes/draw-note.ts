import type { AutocallableTerms } from "@fullgrid/references";
import type { Note } from "../../note-pricer/note";
import { listOf, rounded, type RandomDraws } from "../random-draws";
import { drawNoteCorrelation } from "./draw-correlation";
import { drawSkew } from "./draw-skew";
import { drawNoteTerms } from "./draw-terms";

/** Three assets are the most common in a desk's book. */
const ASSET_COUNTS = [1, 1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5, 6];

/** A spot beside a barrier is within this share of it. */
const BESIDE = 0.03;

export function drawNote(random: RandomDraws): Note {
  const assets = random.pick(ASSET_COUNTS);
  const running = random.chance(0.5);
  const initialLevels = listOf(assets, () => (random.chance(0.5) ? 100 : random.uniform(20, 5000)));
  const contract = drawNoteTerms(random, initialLevels, running);
  const performances = running ? drawPerformances(random, contract) : initialLevels.map(() => 1);
  const spots = initialLevels.map((level, i) => rounded(level * performances[i]));
  const skewed = random.chance(0.75);
  // A running note's skew has either followed the spots, or stayed where it was at issue.
  const centres = random.chance(0.7) ? spots : initialLevels;
  const vols = centres.map((centre) => {
    const vol = random.chance(0.75) ? random.uniform(0.15, 0.3) : random.uniform(0.3, 0.55);
    return skewed && random.chance(0.95) ? drawSkew(random, centre, vol) : vol;
  });
  const market = {
    spots,
    vols,
    dividends: listOf(assets, () => random.uniform(0, 0.04)),
    rate: random.uniform(-0.005, 0.06),
    correlation: drawNoteCorrelation(random, assets),
  };
  return { market, contract };
}

/** Most often W is beside the knock-in level, or the next coupon or call level, where a note is hardest to price. */
function drawPerformances(random: RandomDraws, contract: AutocallableTerms): number[] {
  const { initialLevels, underlying = "min", weights = initialLevels.map(() => 1), knockInLevel } = contract;
  const [couponLevel, callLevel] = [contract.couponLevel, contract.autocallLevel].map((level) => [level].flat()[0]);
  const beside = (level: number): number => level * (1 + random.uniform(-BESIDE, BESIDE));
  const target = random.pick([
    knockInLevel * (1 + random.uniform(0.002, BESIDE)),
    knockInLevel * (1 + random.uniform(0.002, BESIDE)),
    beside(couponLevel || knockInLevel),
    beside(callLevel ?? 1),
    random.uniform(0.55, 1.15),
  ]);
  const spread = random.pick([0.05, 0.3, 0.5]);
  const shape = initialLevels.map(() => 1 + random.uniform(0, spread));
  const mean = shape.reduce((total, each, i) => total + weights[i] * each, 0) / weights.reduce((a, b) => a + b);
  const level = underlying === "basket" ? mean : Math[underlying](...shape);
  return shape.map((each) => (each * target) / level);
}

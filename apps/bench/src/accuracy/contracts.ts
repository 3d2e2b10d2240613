import type { AutocallableTerms, Barrier, OptionTerms, Rights } from "@fullgrid/references";
import { median } from "../harness";
import { listOf, rounded, type RandomDraws } from "./random-draws";
import { correlationOf, sampleShocks, type FlatMarket } from "./markets";

export type Style = NonNullable<Rights["exercise"]>;

export function drawExercise(random: RandomDraws, maturity: number, exercise: Style): Rights {
  if (exercise !== "bermudan") return { maturity, exercise };
  return { maturity, exercise, exerciseTimes: drawDates(random, maturity, random.pick([2, 3, 4, 6, 9, 12, 24])) };
}

/** Evenly spaced, or in one draw of three unevenly. The last is maturity. */
function drawDates(random: RandomDraws, maturity: number, count: number): number[] {
  const jitter = random.chance(1 / 3) ? 0.9 : 0;
  return listOf(count, (k) =>
    k === count - 1 ? maturity : rounded((maturity * (k + 1 - random.uniform(0, jitter))) / count),
  );
}

/** Up to three deviations either way, and most often near zero. */
export function drawMoneyness(random: RandomDraws): number {
  return random.uniform(-1.5, 1.5) + random.uniform(-1.5, 1.5);
}

export function drawOption(random: RandomDraws, market: FlatMarket, rights: Rights): OptionTerms {
  const assets = market.spots.length;
  const shape =
    assets === 1 ? "basket" : random.pick(["basket", "basket", "spread", "min", "max", "geometric"] as const);
  const payoff = shape === "spread" ? "basket" : shape;
  const weights = listOf(assets, (i) => {
    if (shape === "spread") return (i % 2 === 0 ? 1 : -1) * random.uniform(0.5, 1.5);
    return assets === 1 || shape === "min" || shape === "max" ? 1 : rounded(random.uniform(0.5, 1.5) / assets, 3);
  });
  const { level, deviation } = levelAtMaturity(market, payoff, weights, rights.maturity);
  const move = drawMoneyness(random) * deviation;
  const strike = shape === "spread" ? level + move : level * Math.exp(Math.max(-2, Math.min(2, move / level)));
  return { payoff, type: random.pick(["call", "put"] as const), strike: rounded(strike), weights, ...rights };
}

/** A typical level and its rough standard deviation, from which a strike is set. */
function levelAtMaturity(
  market: FlatMarket,
  payoff: OptionTerms["payoff"],
  weights: readonly number[],
  maturity: number,
): { level: number; deviation: number } {
  const { spots, vols, dividends, rate } = market;
  const forwards = spots.map((spot, i) => spot * Math.exp((rate - dividends[i]) * maturity));
  if (payoff === "min" || payoff === "max") {
    const logs = sampleShocks(market).map((shocks) =>
      Math[payoff](
        ...shocks.map(
          (z, i) => Math.log(forwards[i]) + vols[i] * Math.sqrt(maturity) * z - (vols[i] ** 2 * maturity) / 2,
        ),
      ),
    );
    const centre = median(logs);
    const spread = Math.hypot(...logs.map((log) => log - centre)) / Math.sqrt(logs.length);
    return { level: Math.exp(centre), deviation: Math.exp(centre) * spread };
  }
  const level =
    payoff === "basket"
      ? forwards.reduce((total, forward, i) => total + weights[i] * forward, 0)
      : forwards.reduce((product, forward, i) => product * forward ** weights[i], 1);
  const exposures = weights.map((weight, i) => weight * vols[i] * (payoff === "basket" ? forwards[i] : level));
  const variance = exposures
    .flatMap((a, i) => exposures.map((b, j) => a * b * correlationOf(market, i, j)))
    .reduce((a, b) => a + b);
  return { level, deviation: Math.sqrt(variance * maturity) };
}

/** One barrier, a corridor on one asset, or one barrier on each of up to three assets; 0.2 to 2 deviations away. */
export function drawBarriers(
  random: RandomDraws,
  { spots, vols }: FlatMarket,
  maturity: number,
  monitoring: "discrete" | "continuous",
): Pick<Rights, "barriers" | "rebate"> {
  const knock = random.pick(["out", "out", "in"] as const);
  const dates = monitoring === "discrete" && {
    monitoringTimes: drawDates(random, maturity, random.pick([2, 4, 6, 12])),
  };
  const barrier = (asset: number, direction: Barrier["direction"]): Barrier => {
    const distance = Math.min(1.5, random.uniform(0.2, 2) * vols[asset] * Math.sqrt(maturity));
    const level = rounded(spots[asset] * Math.exp(direction === "up" ? distance : -distance), 6);
    return { asset, direction, knock, level, ...dates };
  };
  const [asset, direction] = [random.integer(0, spots.length - 1), random.pick(["down", "up"] as const)];
  const layouts = [
    () => [barrier(asset, direction)],
    () => [barrier(asset, direction)],
    () => [barrier(asset, "down"), barrier(asset, "up")],
    () => listOf(Math.min(3, spots.length), (each) => barrier(each, direction)),
  ];
  return { barriers: random.pick(layouts)(), rebate: random.chance(0.3) ? random.uniform(0.5, 5) : 0 };
}

export function drawAutocallable(random: RandomDraws, { spots }: FlatMarket): AutocallableTerms {
  const seasoned = random.chance(0.5);
  const knockInLevel = random.uniform(0.5, 0.8);
  return {
    payoff: "autocallable",
    notional: 100,
    initialLevels: spots.map((spot) => (seasoned ? rounded(spot * random.uniform(0.85, 1.35)) : spot)),
    observationTimes: drawDates(random, random.uniform(0.25, 6), random.pick([1, 2, 4, 6, 8, 12])),
    autocallLevel: random.uniform(0.9, 1.1),
    couponLevel: random.uniform(knockInLevel, 0.9),
    coupon: random.uniform(0.5, 5),
    memory: random.chance(0.5),
    knockInLevel,
  };
}

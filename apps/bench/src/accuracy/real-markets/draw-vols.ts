import type { QuotedSmiles, VolTermStructure } from "@fullgrid/references";
import { rounded, type RandomDraws } from "../random-draws";

const EXPIRIES = [0.0833, 0.25, 0.5, 1, 2, 3];
const MONEYNESS = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.35, 1.5];

/** Nobody quotes a strike that is more than this many deviations from the forward. */
const QUOTED_DEVIATIONS = 3;

/** It is drawn by its forward vols, so that total variance never falls. */
export function drawTermStructure(random: RandomDraws, vol: number): VolTermStructure {
  const times = EXPIRIES.slice(random.integer(0, 2), random.integer(4, EXPIRIES.length));
  const trend = random.uniform(-0.25, 0.2);
  let total = 0;
  const implied = times.map((time, k) => {
    total += (vol * time ** trend * random.uniform(0.8, 1.2)) ** 2 * (time - (times[k - 1] ?? 0));
    return rounded(Math.sqrt(total / time), 4);
  });
  return { times, implied };
}

/** SSVI smiles (Gatheral and Jacquier 2014) about a forward that grows at `carry`, with gaps far from the money. */
export function drawSmiles(random: RandomDraws, spot: number, vol: number, carry: number): QuotedSmiles {
  const [rho, steepness, trend] = [random.uniform(-0.75, -0.2), random.uniform(0.4, 1), random.uniform(-0.06, 0.06)];
  const quoteAt = (time: number, moneyness: number): number | null => {
    const atTheMoney = vol * time ** trend;
    const deviations = (Math.log(moneyness) - carry * time) / (atTheMoney * Math.sqrt(time));
    const z = steepness * deviations;
    const variance = (1 + rho * z + Math.sqrt((z + rho) ** 2 + 1 - rho ** 2)) / 2;
    return Math.abs(deviations) > QUOTED_DEVIATIONS ? null : rounded(atTheMoney * Math.sqrt(variance), 4);
  };
  return {
    times: EXPIRIES,
    strikes: MONEYNESS.map((moneyness) => rounded(spot * moneyness)),
    implied: EXPIRIES.map((time) => MONEYNESS.map((moneyness) => quoteAt(time, moneyness))),
  };
}

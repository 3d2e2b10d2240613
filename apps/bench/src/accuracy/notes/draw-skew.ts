import type { LocalVolatility } from "@fullgrid/references";
import { rounded, type RandomDraws } from "../random-draws";

const TIMES = [0.08, 0.25, 0.5, 1, 2, 3, 5];
const MONEYNESS = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2, 1.3, 1.5, 2, 3];

/** Desks cap a local vol, whose wings at short times would otherwise run to several hundred percent. */
const HIGHEST_VOL = 1.2;

/**
 * An equity skew about the spot `centre`, which is steepest at short times. Its variance has the shape of a slice of
 * SSVI (Gatheral and Jacquier 2014). The steepest draws are like a stock index.
 */
export function drawSkew(random: RandomDraws, centre: number, vol: number): LocalVolatility {
  const rho = random.uniform(-0.85, -0.4);
  const steepness = random.uniform(0.4, 1.7) / vol;
  const decay = random.uniform(0.3, 0.5);
  const trend = random.uniform(-0.05, 0.06);
  const volAt = (time: number, moneyness: number): number => {
    const z = (steepness * Math.log(moneyness)) / time ** decay;
    const variance = (1 + rho * z + Math.sqrt((z + rho) ** 2 + 1 - rho ** 2)) / 2;
    return rounded(Math.min(HIGHEST_VOL, vol * time ** trend * Math.sqrt(variance)), 4);
  };
  return {
    times: TIMES,
    spots: MONEYNESS.map((moneyness) => rounded(centre * moneyness)),
    values: TIMES.map((time) => MONEYNESS.map((moneyness) => volAt(time, moneyness))),
  };
}

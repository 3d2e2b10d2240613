import type { Market } from "@fullgrid/references";
import type { FlatMarket } from "../markets";
import type { RandomDraws } from "../random-draws";
import { drawCurve } from "./draw-curve";
import { drawDividends } from "./draw-dividends";
import { drawSmiles, drawTermStructure } from "./draw-vols";

/** The forms that the assets of one market choose their vols from. */
const VOL_FORMS = [
  ["flat"],
  ["term"],
  ["flat", "term", "term"],
  ["flat", "term", "term"],
  ["term", "smiles", "smiles"],
] as const;

/** A market about as high as `flat`, in the forms that a desk has. `dates` are the contract's own. */
export function drawRealMarket(random: RandomDraws, flat: FlatMarket, dates: readonly number[]): Market {
  const { spots, correlation } = flat;
  const hasQuantos = random.chance(0.5);
  const foreignRates = spots.map(() => (hasQuantos && random.chance(0.7) ? random.uniform(-0.005, 0.07) : undefined));
  const assets = spots.map((spot, i) => ({ spot, dividend: flat.dividends[i], ownRate: foreignRates[i] ?? flat.rate }));
  const rateAbout = (level: number): Market["rate"] => (random.chance(0.7) ? drawCurve(random, level, 0.02) : level);
  const forms = random.pick<readonly ("flat" | "term" | "smiles")[]>(VOL_FORMS);
  const vols = assets.map(({ spot, dividend, ownRate }, i) => {
    const [form, vol] = [random.pick(forms), flat.vols[i]];
    return form === "flat"
      ? vol
      : form === "term"
        ? drawTermStructure(random, vol)
        : drawSmiles(random, spot, vol, ownRate - dividend);
  });
  const quanto = foreignRates.map((level) =>
    level === undefined
      ? null
      : { rate: rateAbout(level), fxVol: random.uniform(0.05, 0.2), correlation: random.uniform(-0.7, 0.7) },
  );
  return {
    spots,
    vols,
    rate: rateAbout(flat.rate),
    dividends: assets.map((asset) => drawDividends(random, asset, dates)),
    ...(random.chance(0.4) && { dividendModel: "escrowed" as const }),
    ...(quanto.some((each) => each !== null) && { quanto }),
    correlation,
  };
}

import { brief } from "../../input/phrases";
import type { ContractLevel } from "../product";
import { levelOf } from "./table";
import { type AutocallableTerms, numbersIn } from "./terms";

interface NamedLevel {
  readonly name: string;
  /** Of the initial level. */
  readonly share: number;
}

/** Each distinct level once for each asset that counts, with a label such as "knock-in, strike 85%". */
export function noteLevels(terms: AutocallableTerms): ContractLevel[] {
  const [named, { kind, scales }] = [namedLevels(terms), levelOf(terms)];
  return [...new Set(named.map(({ share }) => share))].flatMap((value) => {
    const names = new Set(named.filter(({ share }) => share === value).map(({ name }) => name));
    const label = `${[...names].join(", ")} ${brief(100 * value)}%`;
    return terms.initialLevels
      .map((initial, asset) => ({ asset, level: value * initial, label, underlying: { kind, scales, value } }))
      .filter(({ asset }) => scales[asset] > 0);
  });
}

/** The levels that still bear on what the note pays. A step-down's come last, as a crowded chart drops late labels. */
export function namedLevels(terms: AutocallableTerms): NamedLevel[] {
  const { knockedIn, knockInLevel, strike = 1, participation, cap, couponsOwed } = terms;
  const paysCoupons = numbersIn(terms.coupon).some((coupon) => coupon > 0) || !!couponsOwed;
  const levels = {
    "knock-in": knockedIn ? [] : [knockInLevel],
    // A note that is tested only at maturity takes its loss below the knock-in level, and has no kink at a higher strike.
    strike: knockedIn || terms.knockInTimes || terms.strike ? [strike] : [],
    "upside from": participation ? [1] : [],
    "capped at": cap ? [1 + cap] : [],
    coupon: paysCoupons ? numbersIn(terms.couponLevel) : [],
    autocall: numbersIn(terms.autocallLevel),
  };
  return Object.entries(levels).flatMap(([name, shares]) =>
    shares.filter((share) => share > 0).map((share) => ({ name, share })),
  );
}

import type { AutocallableTerms } from "./terms";

/** `cash + slope × W`. */
export interface Line {
  readonly cash: number;
  readonly slope: number;
}

/** What a note that was not called pays at maturity, apart from its coupons. */
export interface Redemption {
  /** Every W at which it may jump or bend. */
  readonly bounds: readonly number[];
  /** The line that it follows around a W that is not one of those. */
  readonly at: (level: number, knockedIn: boolean) => Line;
}

export function redemptionOf(terms: AutocallableTerms): Redemption {
  const { notional, strike = 1, gearing = 1 / strike, participation = 0, cap = Infinity, finalPremium = 0 } = terms;
  const wipedOut = terms.gearing ? strike - 1 / gearing : 0;
  // With no strike, a note below its knock-in level repays notional × W, even if both are above 1.
  const lossEnds = terms.strike === undefined && terms.knockInLevel > 1 ? Infinity : strike;
  const loss = (level: number): Line => {
    if (level >= lossEnds) return { cash: 0, slope: 0 };
    return level < wipedOut ? { cash: 1, slope: 0 } : { cash: terms.gearing ? gearing * strike : 1, slope: -gearing };
  };
  const gain = (level: number): Line => {
    if (level < 1) return { cash: 0, slope: 0 };
    return level < 1 + cap ? { cash: -participation, slope: participation } : { cash: participation * cap, slope: 0 };
  };
  return {
    bounds: [wipedOut, lossEnds, ...(participation > 0 ? [1, 1 + cap] : [])].filter((at) => at > 0 && at < Infinity),
    at(level, knockedIn) {
      const [up, down] = [gain(level), knockedIn ? loss(level) : { cash: 0, slope: 0 }];
      return {
        cash: notional * (1 + up.cash - down.cash) + (knockedIn ? 0 : finalPremium),
        slope: notional * (up.slope - down.slope),
      };
    },
  };
}

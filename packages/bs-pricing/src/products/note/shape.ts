import type { Kink, Shape } from "../../contract/contract";
import { crossingsOf } from "../payoffs/extreme";
import { growthOf } from "../payoffs/payoff";
import { redemptionOf } from "./redemption";
import { levelOf } from "./table";
import { type AutocallableTerms, numbersIn } from "./terms";

export function shapeOf(terms: AutocallableTerms): Shape {
  const { notional, participation = 0, cap, callTimes } = terms;
  const { kind, scales } = levelOf(terms);
  const used = [...scales.keys()].filter((asset) => scales[asset] > 0);
  const grows = participation > 0 && cap === undefined;
  // The issuer calls beyond a boundary that only the solve finds.
  const callBoundary = callTimes ? used.map((asset): Kink => ({ asset })) : [];
  return {
    ...(kind === "sum" && { gradient: (spots) => scales.map((scale, asset) => scale * spots[asset]) }),
    kinks: [...(kind === "sum" ? [] : [...levelKinks(terms), ...crossingsOf(scales)]), ...callBoundary],
    uses: scales.map((scale) => scale > 0),
    growth: grows ? used.map((asset) => growthOf(asset, notional * participation * scales[asset], scales.length)) : [],
    ridged: () => false,
    nonnegative: true,
  };
}

function levelKinks(terms: AutocallableTerms): Kink[] {
  const { autocallLevel, couponLevel, knockInLevel, initialLevels } = terms;
  const levels = [...numbersIn(autocallLevel), ...numbersIn(couponLevel), knockInLevel, ...redemptionOf(terms).bounds];
  return [...new Set(levels)]
    .filter((level) => level > 0)
    .flatMap((level) => initialLevels.map((initial, asset) => ({ asset, ratio: level * initial })));
}

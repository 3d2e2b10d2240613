import { InputError } from "../input/input-error";
import { fieldIn } from "../input/keys";
import type { SolveOptions } from "../spec/validate";
import { describeAssets } from "./market-summary/assets";
import { describeCorrelation } from "./market-summary/correlation";
import { curvePoints, datesIn, distinctTimes, pillarsOf } from "./market-summary/curve";
import {
  checkPart,
  type GivenMarket,
  type MarketPart,
  maturityIn,
  namesOf,
  partOf,
  readKeys,
} from "./market-summary/given";
import type { MarketSummary } from "./market-summary/summary";

export interface DescribeMarketOptions extends SolveOptions {
  /** The assets to describe, by name. They set the contract aside. @defaultValue `contract.assets`, or else all of the market's */
  readonly assets?: readonly string[];
}

/** Assets are checked in at most so many batches. Each reports progress, but reads the curve and the calendar again. */
const MOST_BATCHES = 200;

/** Where the discount factor and the forwards are given, if no pillar and no contract sets a time. In years. */
const DEFAULT_TIME = 1;

/**
 * What a market comes to once it is read: its discount factors, each asset's forwards and vols, how well each smile is
 * fitted, and its correlations. It needs no contract, and takes all the assets that a market may hold. A contract
 * adds its maturity to the times, and may name the assets.
 *
 * @throws InputError for the first fault in the market, as `validateSpec` does.
 * @example
 * const { curve, assets, warnings } = describeMarket({ market }, { assets: ["ACME"] });
 */
export function describeMarket(
  spec: { readonly market: unknown; readonly contract?: unknown },
  options: DescribeMarketOptions = {},
): MarketSummary {
  const { repairCorrelation = false, onProgress } = options;
  const [given, warnings] = [readKeys(spec?.market), new Set<string>()];
  const chosen = options.assets ? chosenBy(options.assets, given) : partOf(given, fieldIn(spec.contract, "assets"));
  const names = namesOf(chosen);
  const maturity = options.assets ? undefined : maturityIn(spec.contract, given, warnings);

  onProgress?.({ stage: "checking the correlations", fraction: 0 });
  const correlation = describeCorrelation(chosen, names, repairCorrelation, warnings);

  const size = Math.ceil(names.length / MOST_BATCHES);
  const markets = Array.from({ length: Math.ceil(names.length / size) }, (_, batch) => {
    const own = names.slice(batch * size, (batch + 1) * size);
    onProgress?.({ stage: `reading ${own[0]}`, fraction: (batch * size) / names.length });
    return checkPart(partOf({ ...given, correlation: 0 }, own), maturity, warnings);
  });

  const [{ date, rate }] = markets;
  const withDate = datesIn({ date });
  const known = distinctTimes([...pillarsOf(rate), maturity ?? 0]);
  const times = known.length > 0 ? known : [DEFAULT_TIME];
  const assets = markets.flatMap((market) => describeAssets(market, times, withDate));
  return {
    ...(date !== undefined && { date }),
    ...(maturity !== undefined && { maturity: withDate(maturity) }),
    ...(typeof rate === "number" && { rate }),
    curve: curvePoints(rate, times, withDate),
    marketSize: chosen.count,
    assets,
    ...(correlation && { correlation }),
    converged: assets.every(({ vols }) => vols.kind !== "smiles" || vols.converged),
    warnings: [...warnings],
  };
}

/** A fault in the names is the option's, and not the contract's. */
function chosenBy(assets: readonly string[], market: GivenMarket): MarketPart {
  try {
    return partOf(market, assets);
  } catch (error) {
    if (!(error instanceof InputError) || !error.field?.startsWith("contract.")) throw error;
    const [message, field] = [error.message, error.field].map((text) => text.replace("contract.", ""));
    throw new InputError(message, field);
  }
}

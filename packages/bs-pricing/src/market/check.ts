import type { Read } from "../input/fields";
import { refuse } from "../input/input-error";
import { brief, shown } from "../input/phrases";
import { onePerAsset } from "../input/read";
import { requireDate } from "../time/date";
import { type Dated, Timeline } from "../time/timeline";
import { type ForwardMarket, underlyingOf, yieldOf } from "./carry";
import { checkCorrelation } from "./correlation";
import { zeroRatesOf } from "./curves/curve";
import { checkRate } from "./curves/read";
import { cashOf } from "./dividends/dividends";
import { checkDividends } from "./dividends/read";
import type { SquareMarketSpec } from "./fields";
import type { Market } from "./market";
import type { Checking } from "./pillars";
import { checkQuanto } from "./quanto";
import { presentValueOf } from "./underlying";
import { checkVols } from "./volatility/check";
import { isSmiles } from "./volatility/vols";

/** A forward that leaves its spot's growth by more than this in the logarithm, plus this a year, is likely a slip of units. */
const USUAL_FORWARD_GAP = 0.4;

/** One dividend above this share of the spot is likely in cents or pence. */
const USUAL_DIVIDEND = 0.5;

/** Checks a market's fields against one another, and fills in its defaults. */
export function checkMarket(given: Read<SquareMarketSpec>, repairCorrelation: boolean, warnings: string[]): Market {
  const dated = checkDates(given);
  const checking = { timeline: new Timeline(dated), warnings };
  const spots = typeof given.spots === "number" ? [given.spots] : given.spots;
  // One value stands for every asset.
  const each = <Entry, Checked>(
    field: string,
    value: Entry | readonly Entry[],
    check: (place: string, entry: Entry, asset: number) => Checked,
  ): Checked[] => {
    if (Array.isArray(value))
      return onePerAsset<Entry>(field, value, spots.length).map((entry, i) => check(`${field}[${i}]`, entry, i));
    return spots.map((_, i) => check(typeof value === "object" ? field : `${field}[${i}]`, value as Entry, i));
  };

  const names = checkNames(onePerAsset("market.names", given.names ?? spots.map((_, i) => `S${i + 1}`), spots.length));
  const dividends = each("market.dividends", given.dividends ?? 0, (place, own) =>
    checkDividends(place, own ?? 0, checking),
  );
  const rate = checkRate("market.rate", given.rate, checking.timeline, warnings);
  const quanto = each("market.quanto", given.quanto ?? null, (place, own) => own && checkQuanto(place, own, checking));
  const forwards = { spots, dividends, rate, ...(quanto.some(Boolean) && { quanto }) };
  doubtForwards(forwards, checking);
  doubtCash(forwards, checking);
  const correlation = checkCorrelation(given.correlation, names, repairCorrelation, warnings);
  const vols = each("market.vols", given.vols, (place, own, i) =>
    checkVols(place, own, underlyingOf(forwards, i), checking),
  );
  return {
    ...dated,
    names,
    spots,
    vols,
    dividends,
    ...(given.dividendModel === "escrowed" && { dividendModel: given.dividendModel }),
    rate,
    ...(forwards.quanto && { quanto }),
    correlation,
  };
}

/** Checks the dividends that the escrowed model sets aside until a maturity. */
export function checkEscrow(market: Market, maturity: number, warnings: string[]): void {
  if (market.dividendModel !== "escrowed") return;
  market.spots.forEach((spot, asset) => {
    const escrow = presentValueOf(underlyingOf(market, asset), 0, maturity);
    if (escrow > 0 && isSmiles(market.vols[asset])) {
      warnings.push(
        `market.dividendModel is escrowed, but market.vols[${asset}] quotes smiles, which set the law of the whole spot. It is fitted under the spot model.`,
      );
    } else if (escrow >= spot) {
      refuse(
        `market.dividends[${asset}].cash`,
        `is worth ${brief(escrow)} until maturity, which the spot ${spot} cannot set aside. Check the amounts, or use the dividendModel spot.`,
      );
    }
  });
}

function doubtForwards(market: ForwardMarket, { timeline, warnings }: Checking): void {
  market.dividends.forEach((own, asset) => {
    const implied = yieldOf(market, asset);
    if (typeof own === "number" || !("forwards" in own) || typeof implied === "number") return;
    const yields = zeroRatesOf(implied);
    const k = own.times.findIndex((time, at) => Math.abs(yields[at]) * time > USUAL_FORWARD_GAP * (1 + time));
    if (k < 0) return;
    warnings.push(
      `market.dividends[${asset}].forwards has ${own.forwards[k]} at ${timeline.show(own.times[k])}, which implies a yield of ${brief(100 * yields[k], 3)}% on the spot ${market.spots[asset]}. Check its units.`,
    );
  });
}

function doubtCash({ dividends, spots }: ForwardMarket, { timeline, warnings }: Checking): void {
  dividends.forEach((own, asset) => {
    const large = cashOf(own).find(({ amount }) => amount > USUAL_DIVIDEND * spots[asset]);
    if (!large) return;
    warnings.push(
      `market.dividends[${asset}].cash has ${large.amount} at ${timeline.show(large.time)}, on a spot of ${spots[asset]}. Check that both are in the same units.`,
    );
  });
}

function checkDates({ date, holidays = [] }: Dated): Dated {
  const days = holidays.map((day, at) => requireDate(`market.holidays[${at}]`, day).toString());
  if (date === undefined && days.length > 0) {
    refuse("market.holidays", "needs market.date. Add the valuation date as market.date, or remove the holidays.");
  }
  return {
    ...(date !== undefined && { date: requireDate("market.date", date).toString() }),
    ...(days.length > 0 && { holidays: [...new Set(days)].sort() }),
  };
}

// Scenario files find their columns by name, in any letter case.
function checkNames(names: readonly string[]): readonly string[] {
  const lower = names.map((name) => name.toLowerCase());
  const at = lower.findIndex((name, index) => lower.indexOf(name) < index);
  if (at >= 0) {
    const first = `market.names[${lower.indexOf(lower[at])}]`;
    refuse(`market.names[${at}]`, `is ${shown(names[at])}, which repeats ${first}. Give each asset its own name.`);
  }
  return names;
}

import { doubtPercent, type Read, USUAL_RATE } from "../input/fields";
import { refuse } from "../input/input-error";
import { shown } from "../input/phrases";
import { onePerAsset } from "../input/read";
import { requireDate } from "../time/date";
import { type Dated, Timeline } from "../time/timeline";
import { checkCorrelation } from "./correlation";
import { checkCurve } from "./curves/read";
import type { MarketSpec } from "./fields";
import type { Market } from "./market";
import { checkTable } from "./volatility/read";

/** A vol above this is possible, but more likely a percentage without its sign. */
const USUAL_VOL = 1.5;

/** Checks a market's fields against one another, and fills in its defaults. */
export function checkMarket(given: Read<MarketSpec>, repairCorrelation: boolean, warnings: string[]): Market {
  const dated = checkDates(given);
  const timeline = new Timeline(dated);
  const spots = typeof given.spots === "number" ? [given.spots] : given.spots;
  const spread = <Entry>(field: string, value: number | readonly Entry[]): readonly (Entry | number)[] =>
    typeof value === "number" ? spots.map(() => value) : onePerAsset(field, value, spots.length);
  const names = checkNames(spread("market.names", given.names ?? spots.map((_, i) => `S${i + 1}`)).map(String));
  const vols = spread("market.vols", given.vols).map((vol, i) =>
    typeof vol === "number" ? vol : checkTable(`market.vols[${i}]`, vol, timeline),
  );
  const dividends = spread("market.dividends", given.dividends ?? 0);
  const rate = typeof given.rate === "number" ? given.rate : checkCurve("market.rate", given.rate, timeline, warnings);
  const correlation = checkCorrelation(given.correlation, names, repairCorrelation, warnings);
  warnings.push(
    ...vols.flatMap((vol, i) => (typeof vol === "number" ? doubtPercent(`market.vols[${i}]`, vol, USUAL_VOL) : [])),
    ...dividends.flatMap((dividend, i) => doubtPercent(`market.dividends[${i}]`, dividend, USUAL_RATE)),
    ...(typeof rate === "number" ? doubtPercent("market.rate", rate, USUAL_RATE) : []),
  );
  return { ...dated, names, spots, vols, dividends, rate, correlation };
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

import { refuse } from "../input/input-error";
import type { LocalVolatility, Market } from "./market";
import { brief, counted, shown } from "../input/phrases";
import { checkCorrelation } from "./correlation";
import { oneAnAsset, requireAscending } from "../input/read";
import type { ReadSpec } from "../spec/schema";

/** Checks a market's fields against one another, and fills in its defaults. */
export function checkMarket(given: ReadSpec["market"], repairCorrelation: boolean, warnings: string[]): Market {
  const spots = typeof given.spots === "number" ? [given.spots] : given.spots;
  const spread = <Entry>(field: string, value: number | readonly Entry[]): readonly (Entry | number)[] =>
    typeof value === "number" ? spots.map(() => value) : oneAnAsset(field, value, spots.length);
  const names = checkNames(spread("market.names", given.names ?? spots.map((_, i) => `S${i + 1}`)).map(String));
  const vols = spread("market.vols", given.vols);
  const dividends = spread("market.dividends", given.dividends ?? 0);
  vols.forEach((vol, i) => typeof vol !== "number" && checkTable(`market.vols[${i}]`, vol));
  const correlation = checkCorrelation(given.correlation, names, repairCorrelation, warnings);
  warnings.push(
    ...vols.flatMap((vol, i) => (typeof vol === "number" ? doubtPercent(`market.vols[${i}]`, vol, 1.5) : [])),
    ...dividends.flatMap((dividend, i) => doubtPercent(`market.dividends[${i}]`, dividend, 0.4)),
    ...doubtPercent("market.rate", given.rate, 0.4),
  );
  return { names, spots, vols, dividends, rate: given.rate, correlation };
}

/** A warning for a value that is possible, but more likely a percentage without its sign. */
export function doubtPercent(field: string, value: number, usual: number): string[] {
  if (Math.abs(value) <= usual) return [];
  return [`${field} is ${value}, which is read as ${brief(100 * value)}%. For ${value} percent, write "${value}%".`];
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

function checkTable(field: string, { times, spots, values }: LocalVolatility): void {
  requireAscending(`${field}.times`, times);
  requireAscending(`${field}.spots`, spots);
  if (values.length !== times.length) {
    refuse(
      `${field}.values`,
      `has ${counted(values.length, "row")} for ${counted(times.length, "time")}. Give one row a time.`,
    );
  }
  const at = values.findIndex((row) => row.length !== spots.length);
  if (at >= 0) {
    const fact = `has ${counted(values[at].length, "vol")} for ${counted(spots.length, "spot")}`;
    refuse(`${field}.values[${at}]`, `${fact}. Give one vol a spot.`);
  }
}

import type { Curve, Dividends, LocalVolatility, Market, Quanto, VolTermStructure } from "../types";
import { checkChoice, checkList, demand } from "./check";
import { forwardVariancesOf } from "./read-market";

/** A forward variance this far below zero is the rounding of a total variance that stays level. */
const VARIANCE_ROUNDING = 1e-9;

/** Refuses the mistakes that would otherwise come out as a wrong price or as NaN. */
export function checkMarket({ spots, vols, dividends, dividendModel, quanto, rate, correlation }: Market): void {
  const assets = spots.length;
  demand(assets > 0, "spots must hold at least one asset");
  checkList("spots", spots, assets, "positive", (spot) => spot > 0);
  checkList("vols", Array.from(vols, leastCheckedVol), assets, "non-negative", (vol) => vol >= 0);
  if (dividends) {
    const yields = Array.from(dividends, (given) => (isObject(given) ? 0 : given));
    checkList("dividends", yields, assets, "finite", () => true);
    for (const [i, given] of dividends.entries()) if (isObject(given)) checkDividends(`dividends[${i}]`, given);
  }
  if (dividendModel !== undefined) checkChoice("dividendModel", dividendModel, ["spot", "escrowed"]);
  if (quanto !== undefined) {
    demand(quanto?.length === assets, `quanto must hold null or a quanto for each of the ${assets} assets`);
    for (const [i, given] of quanto.entries()) if (given !== null) checkQuanto(`quanto[${i}]`, given);
  }
  checkRate("rate", rate);
  if (assets > 1) checkCorrelation(correlation, assets);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function leastCheckedVol(vol: Market["vols"][number], asset: number): number {
  if (typeof vol === "number") return vol;
  if ("values" in vol) return leastInTable(vol);
  if (!("strikes" in vol)) return leastInTermStructure(`vols[${asset}]`, vol);
  demand(vol.fit?.localVol !== undefined, `vols[${asset}].fit must hold a localVol`);
  return leastInTable(vol.fit.localVol);
}

function leastInTable({ times, spots, values }: LocalVolatility): number {
  const full = values.length === times.length && values.every((row) => row.length === spots.length);
  demand(full, "a table in vols needs one row per time and one column per spot");
  const ascends = (nodes: readonly number[]): boolean => nodes.every((node, k) => k === 0 || node > nodes[k - 1]);
  demand(ascends(times) && ascends(spots), "the times and spots of a table in vols must ascend");
  return Math.min(...values.map((row) => Math.min(...row)));
}

function leastInTermStructure(place: string, term: VolTermStructure): number {
  const { times, implied } = term;
  checkPillars(place, times, "implied", implied, "finite");
  const falls = forwardVariancesOf(term).findIndex((variance) => variance < -VARIANCE_ROUNDING);
  demand(falls < 0, `the total variance of ${place} falls between the times ${times[falls - 1]} and ${times[falls]}`);
  return Math.min(...implied);
}

function checkDividends(place: string, given: Exclude<Dividends, number>): void {
  if (given.forwards !== undefined) return checkPillars(place, given.times, "forwards", given.forwards, "positive");
  if (given.yield !== undefined) checkRate(`${place}.yield`, given.yield);
  const { cash = [] } = given;
  demand(Array.isArray(cash), `${place}.cash must be a list`);
  for (const [k, payment] of cash.entries()) {
    demand(
      Number.isFinite(payment?.time) && Number.isFinite(payment.amount) && payment.amount >= 0,
      `${place}.cash[${k}] must have a time in years, and an amount of zero or more`,
    );
  }
}

function checkQuanto(place: string, given: Quanto): void {
  demand(isObject(given), `${place} must be null, or have a rate, an fxVol and a correlation`);
  const { rate, fxVol, correlation } = given;
  checkRate(`${place}.rate`, rate);
  demand(Number.isFinite(fxVol) && fxVol >= 0, `${place}.fxVol must be zero or more, not ${fxVol}`);
  demand(
    Number.isFinite(correlation) && Math.abs(correlation) <= 1,
    `${place}.correlation must lie between -1 and 1, not ${correlation}`,
  );
}

function checkRate(place: string, rate: number | Curve): void {
  if (typeof rate !== "object" || rate === null)
    return demand(Number.isFinite(rate), `${place} must be a number or a curve, not ${rate}`);
  const { times, zeroRates, discountFactors } = rate;
  checkTimes(place, times);
  demand(
    (zeroRates === undefined) !== (discountFactors === undefined),
    `a curve in ${place} must have either zeroRates or discountFactors, and not both`,
  );
  if (zeroRates !== undefined) checkPillars(place, times, "zeroRates", zeroRates, "finite");
  else checkPillars(place, times, "discountFactors", discountFactors, "positive");
}

function checkTimes(place: string, times: readonly number[]): void {
  demand(Array.isArray(times) && times.length > 0, `${place}.times must be a list of at least one time, in years`);
  for (const [k, time] of times.entries()) {
    const earliest = times[k - 1] ?? 0;
    demand(
      Number.isFinite(time) && time > earliest,
      `${place}.times must be years that ascend from above zero, but ${place}.times[${k}] is ${time}, after ${earliest}`,
    );
  }
}

function checkPillars(
  place: string,
  times: readonly number[],
  name: string,
  values: readonly number[],
  kind: "finite" | "positive",
): void {
  checkTimes(place, times);
  demand(
    Array.isArray(values) && values.length === times.length,
    `${place}.${name} must hold one number for each of the ${times.length} times`,
  );
  for (const [k, value] of values.entries()) {
    demand(
      Number.isFinite(value) && (kind === "finite" || value > 0),
      `${place}.${name}[${k}] must be a ${kind} number, not ${value}`,
    );
  }
}

function checkCorrelation(correlation: Market["correlation"], assets: number): void {
  if (typeof correlation === "number") {
    const floor = -1 / (assets - 1);
    demand(correlation >= floor - 1e-12 && correlation <= 1, `correlation must lie between ${floor} and 1`);
    return;
  }
  const valid =
    correlation?.length === assets &&
    correlation.every((row) => row.length === assets) &&
    correlation.every((row, i) =>
      row.every((rho, j) => Math.abs(rho - (i === j ? 1 : correlation[j][i])) < 1e-9 && Math.abs(rho) < 1 + 1e-9),
    );
  demand(
    valid,
    `correlation must be a number, or a symmetric ${assets} × ${assets} matrix within ±1 with a unit diagonal`,
  );
}

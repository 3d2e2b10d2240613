import type { Curve, Market, Terms } from "../types";

/** Refuses the mistakes that would otherwise come out as a wrong price or as NaN. `checkNote` does so for a note's terms. */
export function checkInputs(market: Market, terms: Terms): void {
  checkMarket(market);
  const assets = market.spots.length;
  if (terms.payoff === "autocallable") return;
  const { maturity, barriers = [], exercise = "european", exerciseTimes = [], rebate = 0 } = terms;
  checkChoice("exercise", exercise, ["european", "american", "bermudan"]);
  demand(
    exercise === "bermudan" ? terms.exerciseTimes !== undefined : exerciseTimes.length === 0,
    "exerciseTimes must be given for bermudan exercise, and for no other",
  );
  demand(Number.isFinite(rebate), `rebate must be a number, not ${rebate}`);
  demand(Number.isFinite(maturity) && maturity >= 0, `maturity must be zero or more years, not ${maturity}`);
  const dates = [...exerciseTimes, ...barriers.flatMap((barrier) => barrier.monitoringTimes ?? [])];
  demand(
    dates.every((time) => time >= 0 && time <= maturity),
    "exerciseTimes and monitoringTimes must lie between today and maturity",
  );
  for (const { asset, direction, level, knock } of barriers) {
    checkChoice("a barrier's direction", direction, ["down", "up"]);
    checkChoice("a barrier's knock", knock, ["out", "in"]);
    demand(asset in market.spots, `a barrier names asset ${asset}, but the assets are 0 to ${assets - 1}`);
    demand(level > 0, `a barrier's level must be positive, not ${level}`);
    demand(knock === barriers[0].knock, "barriers must be all out or all in");
  }
  if (typeof terms.payoff === "function") return;
  checkChoice("payoff", terms.payoff, ["basket", "min", "max", "geometric", "autocallable"]);
  checkChoice("type", terms.type, ["call", "put"]);
  demand(Number.isFinite(terms.strike), `strike must be a number, not ${terms.strike}`);
  if (terms.weights) checkList("weights", terms.weights, assets, "finite", () => true);
}

function checkCurve({ times, zeroRates, discountFactors }: Curve): void {
  demand(Array.isArray(times) && times.length > 0, "rate.times must be a list of at least one time, in years");
  for (const [k, time] of times.entries()) {
    const earliest = times[k - 1] ?? 0;
    demand(
      Number.isFinite(time) && time > earliest,
      `rate.times must be years that ascend from above zero, but rate.times[${k}] is ${time}, after ${earliest}`,
    );
  }
  demand(
    (zeroRates === undefined) !== (discountFactors === undefined),
    "a curve in rate must have either zeroRates or discountFactors, and not both",
  );
  const byRates = zeroRates !== undefined;
  const [name, values] = byRates ? ["zeroRates", zeroRates] : ["discountFactors", discountFactors];
  demand(
    Array.isArray(values) && values.length === times.length,
    `rate.${name} must hold one number for each of the ${times.length} times`,
  );
  for (const [k, value] of values.entries()) {
    demand(
      Number.isFinite(value) && (byRates || value > 0),
      `rate.${name}[${k}] must be a ${byRates ? "finite" : "positive"} number, not ${value}`,
    );
  }
}

function checkMarket({ spots, vols, dividends, rate, correlation }: Market): void {
  const assets = spots.length;
  demand(assets > 0, "spots must hold at least one asset");
  checkList("spots", spots, assets, "positive", (spot) => spot > 0);
  const least = vols.map((vol) =>
    typeof vol === "number" ? vol : Math.min(...vol.values.map((row) => Math.min(...row))),
  );
  checkList("vols", least, assets, "non-negative", (vol) => vol >= 0);
  for (const table of vols.filter((vol) => typeof vol !== "number")) {
    const full =
      table.values.length === table.times.length && table.values.every((row) => row.length === table.spots.length);
    demand(full, "a table in vols needs one row per time and one column per spot");
    const ascends = (nodes: readonly number[]): boolean => nodes.every((node, k) => k === 0 || node > nodes[k - 1]);
    demand(ascends(table.times) && ascends(table.spots), "the times and spots of a table in vols must ascend");
  }
  if (dividends) checkList("dividends", dividends, assets, "finite", () => true);
  if (typeof rate === "object" && rate !== null) checkCurve(rate);
  else demand(Number.isFinite(rate), `rate must be a number or a curve, not ${rate}`);
  if (assets === 1) return;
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

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  demand(choices.includes(value), `${name} must be one of ${choices.join(", ")}, not "${value}"`);
}

export function checkList(
  name: string,
  values: readonly number[],
  assets: number,
  kind: string,
  holds: (value: number) => boolean,
): void {
  const valid = values.length === assets && values.every((value) => Number.isFinite(value) && holds(value));
  demand(valid, `${name} must hold one ${kind} number for each of the ${assets} assets`);
}

/** Throws if there is any feature in the list. */
export function refuseFeatures(method: string, features: readonly string[], advice: string): void {
  if (features.length > 0) throw new RangeError(`${method} does not support ${features.join(", ")}. ${advice}`);
}

export function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new RangeError(`${message}.`);
}

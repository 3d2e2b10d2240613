import type { Market, Terms } from "../types";

/** Refuses the mistakes that would otherwise come out as a wrong price or as NaN. `checkNote` does so for a note's terms. */
export function checkTerms(market: Market, terms: Terms): void {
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

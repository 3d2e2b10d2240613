import { SAME_DATE } from "../products/age";
import type { AutocallableTerms, Barrier, ContractTerms, CustomTerms, OptionTerms } from "../products/terms";
import { refuse } from "../input/input-error";
import type { Market } from "../market/market";
import { listed, shown } from "../input/phrases";
import { dateReader, type DateReader } from "./dates";
import { doubtPercent } from "../market/check";
import { oneAnAsset, requireAscending } from "../input/read";
import type { Read, ReadSpec } from "./schema";
import type { AutocallableSpec, BarrierSpec, OptionSpec, RightsSpec } from "./spec";
import { nearestWord, sameWord } from "../input/suggest";

/** Checks a contract's fields against one another and against the market, and fills in its defaults. */
export function checkContract(given: ReadSpec["contract"], market: Market, warnings: string[]): ContractTerms {
  if (given.payoff === "autocallable") return checkAutocallable(given, market, warnings);
  if ("type" in given) return { ...checkLevel(given, market.spots.length), ...checkRights(given, market) };
  const { payoff, notional } = given;
  return { payoff, ...(notional !== undefined && { notional }), ...checkRights(given, market) };
}

function checkLevel(
  given: Read<OptionSpec>,
  assets: number,
): Pick<OptionTerms, "payoff" | "type" | "strike" | "weights"> {
  const { payoff, type, strike } = given;
  const usual = new Array<number>(assets).fill(payoff === "geometric" ? 1 / assets : 1);
  const weights = oneAnAsset("contract.weights", given.weights ?? usual, assets);
  const at = payoff === "min" || payoff === "max" ? weights.findIndex((weight) => weight <= 0) : -1;
  if (at >= 0) {
    const mend = "Give a weight above zero, or leave the asset out";
    refuse(`contract.weights[${at}]`, `is ${weights[at]}, which a ${payoff} payoff cannot have. ${mend}.`);
  }
  if (weights.every((weight) => weight === 0))
    refuse("contract.weights", "are all zero. Give at least one asset a weight.");
  if (strike < 0 && payoff !== "basket") {
    refuse("contract.strike", `is ${strike}, but only a basket's may be negative. Give zero or more.`);
  }
  return { payoff, type, strike, weights };
}

function checkRights(given: RightsSpec, { names }: Market): Omit<CustomTerms, "payoff" | "notional"> {
  const { maturity, exercise = "european", exerciseTimes, barriers = [], rebate = 0 } = given;
  if (exercise === "bermudan" && !exerciseTimes) {
    refuse("contract.exerciseTimes", "is missing. A bermudan contract needs a list of times in years.");
  }
  if (exercise !== "bermudan" && exerciseTimes) {
    refuse(
      "contract.exerciseTimes",
      `is given, but the exercise is ${exercise}. Remove it, or set exercise to bermudan.`,
    );
  }
  if (barriers.length === 0 && rebate !== 0)
    refuse("contract.rebate", "is given without barriers. Remove it, or add one.");
  const mixed = barriers.findIndex(({ knock }) => knock !== barriers[0].knock);
  if (mixed >= 0) {
    const fact = `is "${barriers[mixed].knock}", but the first barrier's is "${barriers[0].knock}"`;
    refuse(`contract.barriers[${mixed}].knock`, `${fact}. Make them all out or all in.`);
  }
  const dates = dateReader(maturity);
  return {
    maturity,
    exercise,
    ...(exerciseTimes && { exerciseTimes: dates("contract.exerciseTimes", exerciseTimes) }),
    ...(barriers.length > 0 && {
      barriers: barriers.map((barrier, at) => checkBarrier(`contract.barriers[${at}]`, barrier, names, dates)),
      rebate,
    }),
  };
}

function checkBarrier(field: string, given: BarrierSpec, names: readonly string[], dates: DateReader): Barrier {
  const { direction, knock, level, monitoringTimes } = given;
  return {
    asset: assetOf(`${field}.asset`, given.asset, names),
    direction,
    knock,
    level,
    ...(monitoringTimes && { monitoringTimes: dates(`${field}.monitoringTimes`, monitoringTimes) }),
  };
}

function assetOf(field: string, asset: BarrierSpec["asset"], names: readonly string[]): number {
  const mend = `Give ${listed(names, "or")}, or an index from 0 to ${names.length - 1}.`;
  if (asset === undefined) return names.length === 1 ? 0 : refuse(field, `is missing. ${mend}`);
  const index = names.findIndex((_, index) => String(index) === String(asset).trim());
  const name = sameWord(String(asset), names);
  if (index >= 0 && (typeof asset === "number" || !name)) return index;
  if (name) return names.indexOf(name);
  const nearest = typeof asset === "string" && nearestWord(asset, names);
  return refuse(field, `is ${shown(asset)}, which is no asset. ${nearest ? `Did you mean "${nearest}"? ` : ""}${mend}`);
}

function checkAutocallable(given: Read<AutocallableSpec>, market: Market, warnings: string[]): AutocallableTerms {
  const { maturity, memory = false, ...terms } = given;
  oneAnAsset("contract.initialLevels", terms.initialLevels, market.spots.length);
  requireAscending("contract.observationTimes", terms.observationTimes);
  const last = Math.max(...terms.observationTimes);
  if (maturity !== undefined && Math.abs(maturity - last) > SAME_DATE) {
    refuse("contract.maturity", `is ${maturity}, but the note ends at its last observation, ${last}. Remove it.`);
  }
  warnings.push(...doubtPercent("contract.autocallLevel", terms.autocallLevel, 10));
  return { ...terms, memory };
}

import type { Read } from "../../input/fields";
import { refuse } from "../../input/input-error";
import { listed, shown } from "../../input/phrases";
import { onePerAsset } from "../../input/read";
import { numberIn } from "../../input/readers";
import { nearestWord } from "../../input/suggest";
import { Roster } from "../../market/roster";
import { type DateReader, datesUntil } from "../../time/dates-until";
import { doubtYears } from "../../time/doubts";
import type { Context } from "../product";
import { doubtBarrier } from "./doubts";
import type { Barrier, BarrierSpec, OptionSpec, OptionTerms, Rights, RightsSpec } from "./terms";

export function checkLevel(
  given: Read<OptionSpec>,
  assets: number,
): Pick<OptionTerms, "payoff" | "type" | "strike" | "weights"> {
  const { payoff, type, strike } = given;
  const usual = new Array<number>(assets).fill(payoff === "geometric" ? 1 / assets : 1);
  const weights = onePerAsset("contract.weights", given.weights ?? usual, assets);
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

export function checkRights(given: RightsSpec, context: Context): Rights {
  const { timeline, warnings } = context;
  const { exercise = "european", exerciseTimes, barriers = [], rebate = 0 } = given;
  if (exercise === "bermudan" && !exerciseTimes) {
    refuse("contract.exerciseTimes", "is missing. A bermudan contract needs a list of times.");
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
  const expired = "The contract has expired. Give a later maturity, or an earlier market.date.";
  const maturity = timeline.yearsAhead("contract.maturity", given.maturity, expired);
  warnings.push(...doubtYears("contract.maturity", given.maturity));
  const dates = datesUntil(maturity, timeline);
  const rights = {
    maturity,
    exercise,
    ...(exerciseTimes && { exerciseTimes: dates("contract.exerciseTimes", exerciseTimes) }),
  };
  const watched = barriers
    .map((barrier, at) => checkBarrier(`contract.barriers[${at}]`, barrier, context, dates))
    // A barrier whose dates have all passed can no longer be touched.
    .filter(({ monitoringTimes }) => monitoringTimes?.length !== 0);
  if (watched.length > 0) return { ...rights, barriers: watched, rebate };
  if (barriers[0]?.knock === "in") {
    const mend = "If it has knocked in, remove the barriers. If not, only its rebate is left.";
    refuse("contract.barriers", `has no monitoring date left on or after market.date ${timeline.show(0)}. ${mend}`);
  }
  return rights;
}

function checkBarrier(field: string, given: BarrierSpec, context: Context, dates: DateReader): Barrier {
  const { direction, knock, level, monitoringTimes } = given;
  const asset = assetOf(`${field}.asset`, given.asset, context);
  context.warnings.push(...doubtBarrier(`${field}.level`, given, context.market.spots[asset]));
  return {
    asset,
    direction,
    knock,
    level,
    ...(monitoringTimes && { monitoringTimes: dates(`${field}.monitoringTimes`, monitoringTimes) }),
  };
}

/** Text is a name before it is an index. A number is the reverse, since a validated spec holds indices. */
function assetOf(field: string, asset: BarrierSpec["asset"], { market: { names }, warnings }: Context): number {
  const mend = `Give ${listed(names, "or")}, or an index from 0 to ${names.length - 1}.`;
  if (asset === undefined) return names.length === 1 ? 0 : refuse(field, `is missing. ${mend}`);
  const text = String(asset).trim();
  const named = new Roster(names, "market.names").find(text);
  // No index is written with leading zeros.
  const index = /^0\d/.test(text) ? -1 : names.findIndex((_, at) => at === numberIn(text));
  if (named !== undefined && (typeof asset === "string" || index < 0)) return named;
  // Spreadsheets and YAML readers turn 0001 into 1.
  const namesake = names.find((name) => typeof numberIn(name) === "number" && numberIn(name) === numberIn(text));
  if (index < 0) {
    const nearest = namesake ?? (typeof asset === "string" && nearestWord(asset, names));
    refuse(field, `is ${shown(asset)}, which is no asset. ${nearest ? `Did you mean "${nearest}"? ` : ""}${mend}`);
  }
  if (namesake !== undefined && namesake !== names[index]) {
    warnings.push(
      `${field} is ${text}, which is read as an index from 0, and so as "${names[index]}". For the asset "${namesake}", give its name in quotes.`,
    );
  }
  return index;
}

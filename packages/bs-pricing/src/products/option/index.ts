import { brief } from "../../input/phrases";
import { agedTime, timesAhead } from "../../time/time";
import type { ContractLevel, Product } from "../product";
import { checkLevel, checkRights } from "./check";
import { compileCustom, compileOption } from "./compile";
import { doubtsAbout } from "./doubts";
import { customFields, OPTION_PAYOFFS, optionFields } from "./fields";
import type { CustomSpec, CustomTerms, OptionSpec, OptionTerms, Rights } from "./terms";

/** What options share, whatever they pay. */
const RIGHTS = {
  maturity: ({ maturity }: Rights): number => maturity,
  aged: <Terms extends Rights>(terms: Terms, elapsed: number): Terms =>
    withDates(terms, agedTime(terms.maturity, elapsed), (times) => timesAhead(times, elapsed)),
  withMaturity: <Terms extends Rights>(terms: Terms, maturity: number): Terms =>
    withDates(terms, maturity, (times) => times.filter((time) => time <= maturity)),
  levels: ({ barriers = [] }: Rights): ContractLevel[] =>
    barriers.map(({ asset, level, knock }) => ({ asset, level, label: `knock-${knock}` })),
};

/** A call or a put on a level made from the spots. */
export const option: Product<OptionSpec, OptionTerms> = {
  ...RIGHTS,
  payoffs: OPTION_PAYOFFS,
  fields: optionFields,
  check(given, context) {
    const { spots } = context.market;
    const terms = { ...checkLevel(given, spots.length), ...checkRights(given, context) };
    context.warnings.push(...doubtsAbout(terms, spots, given.weights !== undefined));
    return terms;
  },
  compile: compileOption,
  title({ exercise, barriers, payoff, type, strike, weights }, assets) {
    const style = exercise[0].toUpperCase() + exercise.slice(1);
    const knock = barriers?.length ? ` knock-${barriers[0].knock}` : "";
    return `${style}${knock}${weights.length === 1 ? "" : ` ${payoff}`} ${type} on ${assets}, strike ${brief(strike, 10)}`;
  },
};

/** An option that pays a user's function of the spots. */
export const customOption: Product<CustomSpec, CustomTerms> = {
  ...RIGHTS,
  payoffs: [],
  fields: customFields,
  check: ({ payoff, notional, ...rights }, context) => ({
    payoff,
    ...(notional !== undefined && { notional }),
    ...checkRights(rights, context),
  }),
  compile: compileCustom,
  title: (_, assets) => `Custom payoff on ${assets}`,
};

function withDates<Terms extends Rights>(
  terms: Terms,
  maturity: number,
  change: (times: readonly number[]) => number[],
): Terms {
  const { exerciseTimes, barriers } = terms;
  return {
    ...terms,
    maturity,
    ...(exerciseTimes && { exerciseTimes: change(exerciseTimes) }),
    ...(barriers && {
      barriers: barriers.map((barrier) =>
        barrier.monitoringTimes ? { ...barrier, monitoringTimes: change(barrier.monitoringTimes) } : barrier,
      ),
    }),
  };
}

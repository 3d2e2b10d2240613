import * as z from "zod/mini";
import { type Fields, optional, perAsset, positive } from "../../input/fields";
import { LIMITS } from "../../input/limits";
import { amount, described, expecting, fraction, keyed, keyword, list, tidied } from "../../input/readers";
import { time, times } from "../../time/fields";
import type { CustomPayoff } from "../payoffs/custom";
import { barrierInStandardWords } from "./barrier-words";
import type { CustomSpec, OptionSpec, RightsSpec } from "./terms";

export const OPTION_PAYOFFS = ["basket", "min", "max", "geometric"] as const;

export function optionFields(): Fields<OptionSpec> {
  return {
    payoff: described("The level U: the sum, least or greatest of w·S, or the product of S^w.", z.enum(OPTION_PAYOFFS)),
    type: described("A call pays max(U − K, 0), and a put max(K − U, 0).", keyword(["call", "put"])),
    strike: described("K. A basket's may be zero or negative.", amount("an amount")),
    weights: optional("w. Default: 1 each, or 1/d for geometric.", perAsset(fraction("a number"), "weights")),
    ...rightsFields(),
  };
}

export function customFields(): Fields<CustomSpec> {
  return { payoff: z.custom<CustomPayoff>(), notional: z.optional(positive("an amount")), ...rightsFields() };
}

function rightsFields(): Fields<RightsSpec> {
  const asset = z.union([z.number(), z.string()], expecting("an asset's name, or its index from 0"));
  const terms = keyed({
    asset: optional("The asset's name, or its index from 0.", asset),
    direction: keyword(["down", "up"]),
    knock: keyword(["out", "in"]),
    level: positive("a spot"),
    monitoringTimes: optional("Without these, monitoring is continuous.", times(1)),
  });
  const barrier = tidied(barrierInStandardWords, terms);
  return {
    maturity: described("Years from today, a date or a tenor.", time()),
    exercise: optional("Default: european.", keyword(["european", "american", "bermudan"])),
    exerciseTimes: optional("For bermudan. Maturity always counts as one.", times(0)),
    barriers: optional("Touching any one triggers the knock.", list(barrier, "barriers", 0, LIMITS.barriers)),
    rebate: optional("Paid at the touch for out, and at maturity if an in never knocked.", amount("an amount")),
  };
}

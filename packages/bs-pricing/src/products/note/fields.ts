import * as z from "zod/mini";
import { type Fields, optional, perAsset, positive } from "../../input/fields";
import { LIMITS } from "../../input/limits";
import {
  amount,
  described,
  either,
  expecting,
  flag,
  fraction,
  isList,
  keyword,
  list,
  orNull,
  type Range,
  type Reader,
  tidied,
} from "../../input/readers";
import { meantWord } from "../../input/suggest";
import { time, times } from "../../time/fields";
import type { AutocallableSpec } from "./terms";

/** A value above these is taken for a percentage without its sign, or for basis points. */
const MOST = { level: 10, participation: 20, spread: 0.5 };

export function noteFields(): Fields<AutocallableSpec> {
  const level = (range: Range = { min: 0, max: MOST.level }): Reader<number> =>
    fraction('a share of the initial level, such as 0.7 or "70%"', range);
  const cash = (): Reader<number> => amount("an amount of zero or more", { min: 0 });
  const multiple = (range: Range): Reader<number> => fraction('a multiple, such as 1.5 or "150%"', range);
  return {
    payoff: described("An autocallable note, on a level W.", z.literal("autocallable")),
    notional: positive("an amount"),
    initialLevels: described("W is made of each spot / initial level.", perAsset(positive("a spot"), "spots")),
    underlying: optional(
      "W is the least of those, the greatest, or their weighted mean. Default: min.",
      keyword(["min", "max", "basket"]),
    ),
    weights: optional(
      "For basket. They are divided by their sum. Default: equal.",
      perAsset(fraction("a weight of zero or more", { min: 0 }), "weights"),
    ),
    observationTimes: described("Ascending. The last is the maturity.", times(1)),
    paymentTimes: optional("When each observation's amounts are paid. Default: at the observation.", times(1)),
    autocallLevel: described(
      "With W at or above this, the note repays its notional and ends. null: no call.",
      perObservation(
        () => orNull(fraction('a share of the initial level, such as 1 or "100%", or null for no call', { min: 0 })),
        "levels",
      ),
    ),
    autocallPremium: optional(
      "An amount paid with the notional on a call. Default: 0.",
      perObservation(cash, "amounts"),
    ),
    callTimes: optional("The observations on which the issuer may redeem the note.", times(0)),
    couponLevel: described(
      "With W at or above this, the note pays the coupon. 0: always.",
      perObservation(level, "levels"),
    ),
    coupon: described("The amount of one coupon.", perObservation(cash, "amounts")),
    memory: optional("Whether missed coupons are paid with the next one. Default: false.", flag()),
    knockInLevel: described("With W below this at a knock-in time, the note knocks in.", level()),
    knockInTimes: optional(
      "Times, or continuous. The last observation always counts.",
      either(times(0), continuous(), (input) => typeof input === "string"),
    ),
    strike: optional(
      "After a knock-in, min(gearing × max(strike − W, 0), 1) of the notional is lost. Default: 1.",
      level({ above: 0, max: MOST.level }),
    ),
    gearing: optional("Default: 1 / strike.", multiple({ above: 0 })),
    participation: optional(
      "At maturity, participation × min(max(W − 1, 0), cap) of the notional is gained. Default: 0.",
      multiple({ min: 0, max: MOST.participation }),
    ),
    cap: optional("The greatest rise in W that counts. Default: none.", level({ above: 0, max: MOST.level })),
    finalPremium: optional("An amount paid at maturity if the note was neither called nor knocked in.", cash()),
    couponsOwed: optional("The amount in the note's memory today. Default: 0.", cash()),
    knockedIn: optional("Whether the note has knocked in already. Default: false.", flag()),
    creditSpread: optional(
      "Added to the rate, for discounting only. Default: 0.",
      fraction('an annual spread, such as 0.008 or "0.8%" for 80 basis points', {
        above: -MOST.spread,
        below: MOST.spread,
      }),
    ),
    maturity: optional("If given, it must be the last observation or the last payment.", time()),
  };
}

function continuous(): Reader<"continuous"> {
  const wanted = '"continuous", a list of times, or a schedule such as { to: 2Y, every: business day }';
  const tidy = (input: unknown): unknown =>
    meantWord(String(input), ["continuous", "american"]) ? "continuous" : input;
  return tidied(tidy, z.literal("continuous", expecting(wanted)));
}

function perObservation<Value>(entry: () => Reader<Value>, what: string): Reader<Value | Value[]> {
  return either(entry(), list(entry(), `${what}, one per observation`, 1, LIMITS.dates), isList);
}

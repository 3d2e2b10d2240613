import * as z from "zod/mini";
import { type Fields, optional, perAsset, positive } from "../../input/fields";
import { amount, described, flag, fraction, type Reader } from "../../input/readers";
import { time, times } from "../../time/fields";
import type { AutocallableSpec } from "./terms";

export function noteFields(): Fields<AutocallableSpec> {
  const level = (max?: number): Reader<number> =>
    fraction('a share of the initial level, such as 0.7 or "70%"', { min: 0, max });
  return {
    payoff: described("A worst-of autocallable note.", z.literal("autocallable")),
    notional: positive("an amount"),
    initialLevels: described("W is the least spot / initial level.", perAsset(positive("a spot"), "spots")),
    observationTimes: described("Ascending. The last is the maturity.", times(1)),
    paymentTimes: optional("When each observation's amounts are paid. Default: at the observation.", times(1)),
    autocallLevel: described("With W at or above this, the note repays its notional and ends.", level()),
    couponLevel: described("With W at or above this, the note pays the coupon.", level(10)),
    coupon: described("The amount of one coupon.", amount("an amount of zero or more", { min: 0 })),
    memory: optional("Whether missed coupons are paid with the next one. Default: false.", flag()),
    knockInLevel: described("With W below this at maturity, the note repays notional × W.", level(10)),
    maturity: optional("If given, it must be the last observation or the last payment.", time()),
  };
}

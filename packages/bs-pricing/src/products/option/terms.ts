import type { ByName, Fraction } from "../../input/fields";
import type { Time, Times } from "../../time/time";
import type { CustomPayoff } from "../payoffs/custom";

export interface BarrierSpec {
  /** A name, or an index from 0. A number that can be an index is one. May be left out if there is one asset. */
  readonly asset?: number | string;
  readonly direction: "down" | "up";
  readonly knock: "out" | "in";
  readonly level: number;
  /** Without these, monitoring is continuous. */
  readonly monitoringTimes?: Times;
}

/** What every option has, whatever it pays. */
export interface RightsSpec {
  readonly maturity: Time;
  /** @defaultValue "european" */
  readonly exercise?: "european" | "american" | "bermudan";
  /** For `bermudan`. Maturity always counts as one. */
  readonly exerciseTimes?: Times;
  readonly barriers?: readonly BarrierSpec[];
  /** Paid at the touch for `out`, and at maturity if an `in` never knocked. @defaultValue 0 */
  readonly rebate?: number;
}

/** A call or a put on Σ wᵢSᵢ, on the least or the greatest wᵢSᵢ, or on Π Sᵢ^wᵢ. */
export interface OptionSpec extends RightsSpec {
  readonly payoff: "basket" | "min" | "max" | "geometric";
  readonly type: "call" | "put";
  readonly strike: number;
  /** @defaultValue 1 each, or 1/d each for `geometric` */
  readonly weights?: readonly Fraction[] | ByName<Fraction>;
}

export interface CustomSpec extends RightsSpec {
  readonly payoff: CustomPayoff;
  /** The contract's size, which sets the floor of the tolerance. @defaultValue the largest spot */
  readonly notional?: number;
}

/** A barrier on one asset. Without `monitoringTimes` it is watched continuously. */
export interface Barrier {
  readonly asset: number;
  readonly direction: "down" | "up";
  readonly knock: "out" | "in";
  readonly level: number;
  readonly monitoringTimes?: readonly number[];
}

/** What every option has, whatever it pays. Times are years from today, ascending. */
export interface Rights {
  readonly maturity: number;
  readonly exercise: "european" | "american" | "bermudan";
  /** Only for `bermudan`. Maturity counts as one, listed or not. */
  readonly exerciseTimes?: readonly number[];
  /** All `out` or all `in`. */
  readonly barriers?: readonly Barrier[];
  readonly rebate?: number;
}

/** A call or a put on a level made from the spots. */
export interface OptionTerms extends Rights {
  readonly payoff: "basket" | "min" | "max" | "geometric";
  readonly type: "call" | "put";
  readonly strike: number;
  readonly weights: readonly number[];
}

export interface CustomTerms extends Rights {
  readonly payoff: CustomPayoff;
  /** The contract's size, which sets the floor of the tolerance. @defaultValue the largest spot */
  readonly notional?: number;
}

/** The state that holds the option itself: 1 if it must first knock in. */
export function liveState({ barriers = [] }: Rights): number {
  return barriers[0]?.knock === "in" ? 1 : 0;
}

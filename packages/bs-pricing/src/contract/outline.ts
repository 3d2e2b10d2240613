import type { ContinuousBarrier, ContractEvent, Discounting } from "./event";

/** One number W made of all the spots: the least, the greatest or the sum of `scales[asset] × spot`. */
export interface Level {
  readonly kind: "min" | "max" | "sum";
  /** For `min` and `max`, positive; 0 leaves an asset out. */
  readonly scales: readonly number[];
}

/** While W is in a band, a state is worth `cash + slope × W + Σ carried[s] × (state s just after the event)`. */
export interface Band {
  /** The band holds from this W, included, up to the next band's. */
  readonly from: number;
  readonly cash: number;
  readonly slope: number;
  /** One weight per state. */
  readonly carried: readonly number[];
}

/** An event that depends on the spots through one level alone, as data. */
export interface BandTable {
  readonly level: Level;
  /** `bands[state]`, ascending. The first is from −∞. */
  readonly bands: readonly (readonly Band[])[];
  /** The other side may end the contract for this much: every state just after the event is first capped at it. */
  readonly ceiling?: number;
}

/** An event of an outline. */
export interface OutlineEvent extends ContractEvent {
  /** The same event as `on` gives, where it can be written so. */
  readonly table?: (discounting: Discounting) => BandTable;
}

/** What sets a watch off: any one of some barriers on single assets, or a level that is below a bound. */
export type Trigger =
  | { readonly barriers: readonly Omit<ContinuousBarrier, "value">[] }
  | { readonly level: Level; readonly below: number };

/** A test that is made at all times or on many dates, and that does the same each time. */
export interface Watch {
  /** Ascending, in [0, maturity]. On a date that also has an event, the watch comes first. */
  readonly times: "continuous" | readonly number[];
  readonly trigger: Trigger;
  /** `becomes[state]`: an amount paid at once, or a state that is not watched. Absent if the state is not watched. */
  readonly becomes: readonly (ContinuousBarrier["value"] | undefined)[];
}

/**
 * A contract with its watch set apart from its other events, for an engine that can cross many fixings in one step.
 * It has the contract's states, and its early exercise. The events leave the watch's test out, even on its dates.
 */
export interface Outline {
  readonly events: readonly OutlineEvent[];
  readonly watch?: Watch;
}

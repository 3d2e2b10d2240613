import { quick } from "../harness";
import { runPricer, type Pricer, type Result, type Settings, type Work } from "./run";

/** The price to reach, and the relative error allowed. */
export interface Goal {
  readonly price: number;
  readonly tolerance: number;
}

export interface SettingsSearch {
  readonly result: Result;
  readonly reached: boolean;
}

/** Each level is about twice the work of the one before. */
const SETTINGS_AT: Record<Exclude<Pricer, "fullgrid">, (level: number) => Settings> = {
  "longstaff-schwartz": (level) => ({ paths: 2 ** (13 + level), dates: 50 }),
  "quantlib-regression": (level) => ({ paths: 2 ** (13 + level), dates: 50 }),
  "quantlib-sobol": (level) => ({ paths: 2 ** (10 + level) - 1 }),
  "quantlib-grid": (level) => ({ nodes: Math.round(40 * 2 ** (level / 3)), steps: Math.round(160 * 2 ** (level / 3)) }),
};

export type Peer = keyof typeof SETTINGS_AT;

/**
 * The peer's cheapest setting that reaches the goal, or its last within `cap` seconds. One price can be right by
 * luck, so the next level must be right too, and a standard error must be within half the tolerance.
 * A peer that is still not accurate gets a run of `decisive` seconds or more, so that the speed target is decided.
 */
export function findSettings(
  peer: Peer,
  work: Work,
  { price, tolerance }: Goal,
  cap: number,
  decisive = 0,
): SettingsSearch {
  const isAccurate = ({ prices, standardError = 0 }: Result): boolean =>
    Math.max(Math.abs(prices[0] - price), 2 * standardError) <= tolerance * price;
  let previous: Result | undefined;
  for (let level = quick ? -3 : 0; ; level++) {
    const result = runPricer(peer, work, SETTINGS_AT[peer](level), 1);
    if (previous && isAccurate(previous) && isAccurate(result)) {
      return { result: runPricer(peer, work, previous.settings), reached: true };
    }
    if (2 * result.seconds > cap) {
      let last = result;
      while (!isAccurate(last) && last.seconds < decisive) {
        level += Math.ceil(Math.log2((1.1 * decisive) / last.seconds));
        last = runPricer(peer, work, SETTINGS_AT[peer](level), 1);
      }
      return { result: last, reached: isAccurate(last) };
    }
    previous = result;
  }
}

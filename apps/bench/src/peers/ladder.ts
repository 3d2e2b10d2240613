import { quick } from "../harness";
import { runHeat, type Entrant, type Result, type Settings, type Work } from "./heat";

/** A price to reach, and the relative error allowed. */
export interface Mark {
  readonly price: number;
  readonly tolerance: number;
}

export interface Climb {
  readonly result: Result;
  readonly reached: boolean;
}

/** Each rung is about twice the work of the one before. */
const RUNGS: Record<Exclude<Entrant, "fullgrid">, (rung: number) => Settings> = {
  "longstaff-schwartz": (rung) => ({ paths: 2 ** (13 + rung), dates: 50 }),
  "quantlib-regression": (rung) => ({ paths: 2 ** (13 + rung), dates: 50 }),
  "quantlib-sobol": (rung) => ({ paths: 2 ** (10 + rung) - 1 }),
  "quantlib-grid": (rung) => ({ nodes: Math.round(40 * 2 ** (rung / 3)), steps: Math.round(160 * 2 ** (rung / 3)) }),
};

export type Peer = keyof typeof RUNGS;

/**
 * The peer's cheapest setting that reaches the mark, or its last within `cap` seconds. One price can be right by
 * luck, so the next rung must be right too, and a standard error must be within half the tolerance.
 * A peer that is not there by then leaps on to a run of `decisive` seconds or more, so that the race has an outcome.
 */
export function climb(peer: Peer, work: Work, { price, tolerance }: Mark, cap: number, decisive = 0): Climb {
  const isRight = ({ prices, standardError = 0 }: Result): boolean =>
    Math.max(Math.abs(prices[0] - price), 2 * standardError) <= tolerance * price;
  let previous: Result | undefined;
  for (let rung = quick ? -3 : 0; ; rung++) {
    const result = runHeat(peer, work, RUNGS[peer](rung), 1);
    if (previous && isRight(previous) && isRight(result)) {
      return { result: runHeat(peer, work, previous.settings), reached: true };
    }
    if (2 * result.seconds > cap) {
      let last = result;
      while (!isRight(last) && last.seconds < decisive) {
        rung += Math.ceil(Math.log2((1.1 * decisive) / last.seconds));
        last = runHeat(peer, work, RUNGS[peer](rung), 1);
      }
      return { result: last, reached: isRight(last) };
    }
    previous = result;
  }
}

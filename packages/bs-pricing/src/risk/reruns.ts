import { onePoint } from "../contract/points";
import { type Deadline, OutOfTime } from "../engines/refinement/deadline";
import { rerunnerOf, type Solved } from "../engines/solve";
import { bridgedValueAt } from "../field/continuation";
import { bumped, type Model, type Parameter } from "../model/model";
import { memoizeLast } from "../numerics/memoize";
import { stateSharesAt } from "../surface/greeks";
import { pricesAt } from "../surface/values";
import { continuationOf } from "./estimator";

/** A run's price at the spots, in models near one. A rerun cannot be cut short, so one that would end late throws `OutOfTime` at once. */
export interface Reruns {
  /** How long one takes. */
  readonly seconds: () => number;
  /** What moving some parameters by these amounts adds to the price. */
  readonly changeBy: (parameters: readonly Parameter[], amounts: readonly number[]) => number;
}

/** A bump may carry the exercise boundary across the spots, so the holder's choice of today stays as it was. */
export function spotReruns(run: Solved, model: Model, deadline: Deadline): Reruns {
  const [base, rerun, { spots }] = [continuationOf(run), rerunnerOf(run), model];
  const { exercise } = base.contract;
  const shares = stateSharesAt(base, spots);
  if (exercise && shares.every((share) => share === 0)) return { seconds: () => 0, changeBy: () => 0 };
  const waits = shares[exercise?.state ?? 0] === 1;
  let latest = 0;
  const priceIn = (own: Model): number => {
    if (deadline.isOver() || latest > deadline.left()) throw new OutOfTime();
    const started = deadline.elapsed();
    const moved = { ...base, model: own, fields: rerun(own) };
    const price = (waits ? bridgedValueAt(moved, spots) : undefined) ?? pricesAt(moved, onePoint(spots)).price[0];
    latest = deadline.elapsed() - started;
    return price;
  };
  const unmoved = memoizeLast(() => priceIn(model));
  return {
    seconds() {
      unmoved();
      return latest;
    },
    changeBy: (parameters, amounts) =>
      priceIn(parameters.reduce((sofar, parameter, at) => bumped(sofar, parameter, amounts[at]), model)) - unmoved(),
  };
}

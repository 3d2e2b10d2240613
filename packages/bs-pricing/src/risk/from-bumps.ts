import { withSettings } from "../engines/engine";
import { type Deadline, inTime } from "../engines/refinement/deadline";
import { solve, type Solved } from "../engines/solve";
import type { ContractInModel } from "../field/features";
import { discountsAlike, movesAlike } from "../model/compare";
import { bumped, type Model, type Parameter } from "../model/model";
import { memoized } from "../numerics/memoize";
import { dot, largestSize } from "../numerics/vectors";
import { BUMP_MARGIN, bumpIn, isAtOnset, oneSided } from "./bump";
import { continuationOf, type SensitivityEstimator } from "./estimator";
import { type Reruns, spotReruns } from "./reruns";
import { leastSlopeOf } from "./scale";

/**
 * A bump is too long once the slopes on its two sides are this far from their mean, as a share of the largest slope. A
 * smooth price's mean is then off by about 0.2%. It shrinks by a factor, a few times, until two means agree. Else it is a kink.
 */
const LOPSIDED = { share: 0.05, factor: 4, times: 3, agreement: 2e-3, noise: 1.25 };

/** The time of this many reruns is kept for the coarser run itself, and for its unmoved price. */
const SPARE_RERUNS = 3;

interface Difference {
  readonly parameter: Parameter;
  readonly bump: number;
  readonly slope: number;
  /** How far the slope on either side is from that. */
  readonly spread: number;
  /** The way in which a one-sided difference went; 0 for a central one. */
  readonly side: number;
  /** Set if no shorter bump brought the two sides together. */
  readonly isKink?: boolean;
}

/**
 * Central differences on a frozen grid. A finer run checks them all with one more difference, which moves every parameter
 * at once and so must agree with their sum.
 */
export function bumpEstimator({ contract, model: given }: ContractInModel, deadline: Deadline): SensitivityEstimator {
  const model = given.withMargin(BUMP_MARGIN);
  const bumpFor = (parameter: Parameter): number => bumpIn({ contract, model }, parameter);
  const horizon = Math.max(...contract.events.map(({ time, paymentTime = time }) => paymentTime));
  const isFelt = (other: Model): boolean =>
    !discountsAlike(model, other, horizon) ||
    model.spots.some((_, asset) => !movesAlike(model, other, asset, 0, contract.maturity));
  const matters = memoized(
    (parameter: Parameter): boolean =>
      assetsOf(parameter).every((asset) => contract.shape.uses[asset]) &&
      volShareOf(parameter, given, model) > 0 &&
      bumpFor(parameter) > 0 &&
      // A pillar may lie beyond the contract's life.
      (!("pillar" in parameter) || isFelt(bumped(model, parameter, bumpFor(parameter)))),
  );
  const rerunsOf = memoized((run: Solved) => spotReruns(run, model, deadline));
  const chosen = new Map<Solved, Reruns>();

  /** A run's reruns, or a coarser run's if two for each parameter would not fit in the time left. */
  function affordable(run: Solved, pending: readonly Parameter[]): Reruns {
    const [own, budget] = [rerunsOf(run), deadline.left() / (2 * pending.length + SPARE_RERUNS)];
    if (run.plan === undefined || own.seconds() <= budget) return own;
    const coarser = solve(withSettings({ ...run.problem, priceOnly: true }, { budget }), run.method);
    return coarser.plan === undefined ? own : rerunsOf(coarser);
  }

  function differenceOf(reruns: Reruns, parameter: Parameter, bump: number): Difference {
    const [up, down] = [bump, -bump].map((amount) => reruns.changeBy([parameter], [amount]));
    if (!isAtOnset({ contract, model }, parameter))
      return { parameter, bump, slope: (up - down) / (2 * bump), spread: Math.abs(up + down) / (2 * bump), side: 0 };
    // The premium for early exercise starts so abruptly that only the side without it, where the price rises, shows the slope.
    const side = up > down ? 1 : -1;
    const far = reruns.changeBy([parameter], [2 * side * bump]);
    return { parameter, bump, slope: oneSided(Math.max(up, down), far) / (side * bump), spread: 0, side };
  }

  return (run, parameters, onStep, pending) => {
    const reruns = chosen.get(run) ?? affordable(run, pending);
    chosen.set(run, reruns);
    const [slopes, first] = [new Map<Parameter, number>(), [] as Difference[]];
    inTime(() =>
      parameters.forEach((parameter, at) => {
        onStep(at / parameters.length);
        if (matters(parameter)) first.push(differenceOf(reruns, parameter, bumpFor(parameter)));
        else slopes.set(parameter, 0);
      }),
    );
    const largest = Math.max(largestSize(first.map(({ slope }) => slope)), leastSlopeOf(continuationOf(run)));
    const hasTime = (): boolean => deadline.left() > reruns.seconds() * (2 * pending.length + SPARE_RERUNS);
    const shorten = ({ parameter, bump }: Difference): Difference | undefined =>
      hasTime() ? inTime(() => differenceOf(reruns, parameter, bump / LOPSIDED.factor)) : undefined;
    const found = first.map((difference) => settled(difference, largest, shorten));
    for (const { parameter, slope } of found) slopes.set(parameter, slope * volShareOf(parameter, given, model));
    // Short of a kink, each slope is that of the model with a margin, and changes on the way back.
    const biases = found.map(({ parameter, bump, spread, isKink }) =>
      isKink ? spread : (2 * spread * (model.parameter(parameter) - given.parameter(parameter))) / bump,
    );
    return {
      slopes: parameters.map((parameter) => slopes.get(parameter) ?? NaN),
      bias: largestSize(biases),
      checkBy: (finer) => ({ error: found.length === 0 ? 0 : jointError(found, rerunsOf(finer)) }),
    };
  };
}

/** A difference with a bump that is short enough, for slopes that are measured against the `largest`. */
function settled(
  first: Difference,
  largest: number,
  shorten: (longer: Difference) => Difference | undefined,
): Difference {
  let difference = first;
  for (let time = 0; difference.spread > LOPSIDED.share * largest; time++) {
    if (time === LOPSIDED.times) return { ...difference, isKink: true };
    const shorter = shorten(difference);
    if (!shorter) break;
    const [shrinkage, change] = [shorter.spread / difference.spread, Math.abs(shorter.slope - difference.slope)];
    // A spread that grows is the grid's noise. One that falls about a steady mean is a parabola's, as beside an exercise boundary.
    if (shrinkage > LOPSIDED.noise || (shrinkage < 1 / 2 && change < LOPSIDED.agreement * largest)) break;
    difference = shorter;
  }
  return difference;
}

/** The largest slope leads the move, which shows an error that scales them all. The others, by turns, show their noise. */
function jointError(found: readonly Difference[], finer: Reruns): number {
  const [parameters, slopes] = [found.map(({ parameter }) => parameter), found.map(({ slope }) => slope)];
  const leader = slopes.map(Math.abs).indexOf(largestSize(slopes));
  // All move alike, or the slope with the shortest bump, which is the noisiest, would go unchecked.
  const bump = found.reduce((least, own) => Math.min(least, own.bump), Infinity);
  const joint = found.map(({ slope, side }, at) => {
    const sign = side || (at === leader ? 1 : (slope < 0 ? -1 : 1) * (-1) ** at);
    return (0.7 * bump * sign) / (at === leader ? 1 : Math.sqrt(found.length));
  });
  const changeBy = (multiple: number): number =>
    finer.changeBy(
      parameters,
      joint.map((amount) => multiple * amount),
    );
  const change = found.some(({ side }) => side) ? oneSided(changeBy(1), changeBy(2)) : (changeBy(1) - changeBy(-1)) / 2;
  return Math.abs(change - dot(slopes, joint)) / Math.sqrt(dot(joint, joint));
}

/** A correlation acts in proportion to its vols, which a margin may have raised. This undoes that. */
function volShareOf(parameter: Parameter, given: Model, model: Model): number {
  if (parameter.kind !== "correlation") return 1;
  const shareOf = (asset: number): number => (given.vols[asset].constant ?? 1) / (model.vols[asset].constant ?? 1) || 0;
  return assetsOf(parameter).reduce((product, asset) => product * shareOf(asset), 1);
}

/** The assets whose motion a parameter bears on alone; none for the rate. */
function assetsOf(parameter: Parameter): number[] {
  return parameter.kind === "rate" ? [] : parameter.kind === "correlation" ? parameter.pairs.flat() : [parameter.asset];
}

import { innerMixture, type Mixture, roundMixture, sum, type TensorTrain } from "@fullgrid/tt-core";
import { movesAlike } from "../../../model/compare";
import { memoized } from "../../../numerics/memoize";
import { dot } from "../../../numerics/vectors";
import { cashSharesOf, mixtureOf, type Pass, sidesOf } from "../step/diffuse";
import { type Kernels, kernelsOn, type Step } from "../step/stage-kernels";
import { makeUpOf, type Parts } from "../step/states";
import { ADJOINT } from "../tuning";
import { differenceOf, transposed } from "./bands";
import { dualOf, isSameAxis, type Moved, type Sweep } from "./sweep";

/** One state's density before a stage, and one of the mixtures that give its value there. */
interface Term {
  readonly state: number;
  readonly side?: number;
  readonly density: TensorTrain;
  readonly mixture: Mixture;
}

/** Takes the densities from a step's start to its end, and adds what the step contributes to each change. */
export function throughStep(sweep: Sweep, step: Step, passes: readonly Pass[], densities: Parts): Parts {
  addRebates(sweep, step, "atStart", densities);
  const ended = passes.toReversed().reduce((before, pass) => {
    const terms = before.flatMap((density, state): Term[] => {
      const value = pass.after[state];
      if (!density || !value) return [];
      const sides = sidesOf(step, pass.stage, state);
      return sides.map((side) => ({ state, side, density, mixture: mixtureOf(step, pass, value, side, sides.length) }));
    });
    addChanges(sweep, step, pass, terms);
    if (sweep.byPair && pass.stage.main && !step.layout.dates[step.date].drop)
      addPairs(sweep.byPair, step, pass, terms);
    return before.map((_, state) =>
      carried(
        step,
        terms.filter((term) => term.state === state),
      ),
    );
  }, densities);
  addRebates(sweep, step, "atEnd", ended);
  return ended;
}

function carried({ task, layout, date, end }: Step, terms: readonly Term[]): TensorTrain | undefined {
  if (terms.length === 0) return undefined;
  const mixtures = terms.map(({ density, mixture: { coefficients, matrices } }) => ({
    train: density,
    coefficients,
    matrices: matrices?.map((own, axis) => own && transposed(own, coefficients.length, end.axes[axis].nodes.length)),
  }));
  const rank = layout.ranks[terms[0].state][layout.dates[date].drop ? "event" : "step"];
  return roundMixture(mixtures, { rank, weights: dualOf(end).weights, seed: task.seed + date });
}

function stepIn({ task, gridOn }: Moved, step: Step): Step {
  return { ...step, task, start: gridOn(step.date - 1), end: gridOn(step.date), spacedBy: step.task.model };
}

/** A stage is linear in each asset's matrices, so a change in a model costs only those that it changes. */
function addChanges({ moved }: Sweep, step: Step, pass: Pass, terms: readonly Term[]): void {
  if (moved.length === 0) return;
  const [{ task, start, end }, products] = [step, terms.map(({ density, mixture }) => innerMixture(density, mixture))];
  const value = products.reduce((total, product) => total + product.value, 0);
  for (const own of moved) {
    const [other, { model }] = [stepIn(own, step), own.task];
    if (pass.stage.main)
      own.change += value * (model.discount(start.time, end.time) / task.model.discount(start.time, end.time) - 1);
    task.assets.forEach((asset, axis) => {
      const isStill = isSameAxis(start, other.start, axis) && isSameAxis(end, other.end, axis);
      if (isStill && movesAlike(task.model, model, asset, start.time, end.time)) return;
      const changes = changesOf(other, pass, axis);
      terms.forEach(({ side }, at) => {
        const [gradient, change] = [products[at].gradients[axis], changes(side)];
        if (gradient && change) own.change += dot(gradient.data, change.data);
      });
    });
  }
}

/**
 * A correlation's derivative is the step's length times the mixed derivative in the two Brownian motions (Price 1958).
 * It is taken at the main stage, which is in the middle of the step.
 */
function addPairs(byPair: number[][], step: Step, pass: Pass, terms: readonly Term[]): void {
  const nudge = ADJOINT.nudge * Math.sqrt(step.end.time - step.start.time);
  const changes = byPair.map((_, axis) => changesOf({ ...step, nudge }, pass, axis)(undefined));
  for (const { density, mixture } of terms) {
    for (let axis = 0; axis + 1 < changes.length; axis++) {
      const { gradients } = innerMixture(density, {
        ...mixture,
        matrices: mixture.matrices?.with(axis, changes[axis]),
      });
      changes.forEach((change, later) => {
        const gradient = gradients[later];
        if (later > axis && gradient && change)
          byPair[axis][later] += dot(gradient.data, change.data) / ADJOINT.nudge ** 2;
      });
    }
  }
}

/** One axis's matrices in a slightly other step, less those of the pass. */
function changesOf(other: Step, { stage, isFirst, kernels }: Pass, axis: number): Kernels {
  const moved = kernelsOn(other, stage, axis, isFirst ? other.start : other.end);
  return memoized((side: number | undefined) => {
    const [after, before] = [moved(side), kernels[axis](side)];
    return after && before && differenceOf(after, before, stage.weights.length);
  });
}

function addRebates({ moved }: Sweep, step: Step, end: "atStart" | "atEnd", densities: Parts): void {
  const amount = densities.reduce((total, density, state) => {
    const { cash } = makeUpOf(step.task, state);
    return density && cash !== 0 ? total + cash * sum(density) : total;
  }, 0);
  for (const own of moved)
    own.change += amount * (cashSharesOf({ ...step, task: own.task })[end] - cashSharesOf(step)[end]);
}

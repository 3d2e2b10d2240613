import { type Core, orthogonalize, reverse, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import { applyFactors, type Factor, factorOf, mirrorFactor } from "../local/factor";
import type { LocalSystem } from "../local/solve-local";
import { addScaled, rescale } from "../local/vectors";
import type { Term } from "../types";
import { blockOf, isLeftOrthogonal } from "./cores";
import {
  type Environments,
  extend,
  leftEnvironments,
  mirrorEnvironments,
  mirrorProduct,
  type Product,
} from "./projection";

/** Both sides of the system, contracted with one basis. */
export interface Projection {
  readonly operator: Environments;
  readonly terms: readonly Environments[];
}

/** The system as one sweep sees it. The sweep runs left to right, and updates `cores` and the projections in place. */
export interface Frame {
  readonly mirrored: boolean;
  readonly operator: readonly Factor[];
  readonly terms: readonly Product[];
  readonly cores: Core[];
  readonly onSolution: Projection;
  /** AMEn's low-rank sketch of the residual. */
  readonly onResidual?: Projection;
}

/** A frame as if a sweep had just ended, so `turn` comes next. An orthogonal start decides the direction. */
export function openFrame(
  operator: TrainOperator,
  rhs: readonly Term[],
  start: TensorTrain,
  sketch?: TensorTrain,
): Frame {
  const mirrored = !isLeftOrthogonal(start.cores);
  const factors = operator.cores.map(factorOf);
  const products = rhs.map(productOf);
  const system = {
    operator: mirrored ? factors.map(mirrorFactor).reverse() : factors,
    terms: mirrored ? products.map(mirrorProduct) : products,
    cores: leftOrthogonal(start, mirrored),
  };
  const projectOn = (basis: readonly Core[]): Projection => ({
    operator: leftEnvironments({ factors: system.operator, cores: system.cores, weight: 1 }, basis),
    terms: system.terms.map((term) => leftEnvironments(term, basis)),
  });
  const onResidual = sketch && projectOn(leftOrthogonal(sketch, mirrored));
  return { ...system, mirrored, onSolution: projectOn(system.cores), onResidual };
}

function productOf({ train, operator, factor = 1 }: Term): Product {
  const factors = operator ? operator.cores.map(factorOf) : train.cores.map((core) => core.size);
  return { factors, cores: train.cores, weight: factor };
}

function leftOrthogonal(train: TensorTrain, mirrored: boolean): Core[] {
  const cores = mirrored ? reverse(train).cores : train.cores;
  return [...(isLeftOrthogonal(cores) ? cores : orthogonalize({ cores }, cores.length - 1).cores)];
}

/** The frame for the sweep back. */
export function turn(frame: Frame): Frame {
  return {
    mirrored: !frame.mirrored,
    operator: frame.operator.map(mirrorFactor).reverse(),
    terms: frame.terms.map(mirrorProduct),
    cores: [...reverse(frame).cores],
    onSolution: mirrorProjection(frame.onSolution),
    onResidual: frame.onResidual && mirrorProjection(frame.onResidual),
  };
}

function mirrorProjection({ operator, terms }: Projection): Projection {
  return { operator: mirrorEnvironments(operator), terms: terms.map(mirrorEnvironments) };
}

export function solutionOf({ cores, mirrored }: Frame): TensorTrain {
  return mirrored ? reverse({ cores }) : { cores: [...cores] };
}

/** The system for cores `from` up to but not `to`, tested against one basis on their left and one on their right. */
export function localSystem(
  frame: Frame,
  [from, to]: readonly [number, number],
  left = frame.onSolution,
  right = frame.onSolution,
): LocalSystem {
  const parts = frame.terms.map(({ factors, cores, weight }, t) => {
    const chain = [left.terms[t][from], ...factors.slice(from, to), right.terms[t][to]];
    return rescale(applyFactors(chain, blockOf(cores.slice(from, to))), weight);
  });
  return {
    factors: [left.operator[from], ...frame.operator.slice(from, to), right.operator[to]],
    rhs: parts.reduce((sum, part) => addScaled(sum, 1, part)),
  };
}

/** Carries a projection over core k, where its basis has the given core. */
export function advance(frame: Frame, { operator, terms }: Projection, k: number, basis: Core): void {
  operator[k + 1] = extend(operator[k], frame.operator[k], frame.cores[k], basis);
  frame.terms.forEach(({ factors, cores }, t) => {
    terms[t][k + 1] = extend(terms[t][k], factors[k], cores[k], basis);
  });
}

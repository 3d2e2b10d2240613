import type { Core, OperatorCore, TensorTrain, TrainOperator } from "@fullgrid/tt-core";

/** A core by formula: its entry between the states `from` and `to`, at one value of its index. */
export type Link = (from: number, index: number, to: number) => number;

export function coreOf(left: number, size: number, right: number, link: Link): Core {
  const data = new Float64Array(left * size * right);
  let at = 0;
  for (let from = 0; from < left; from++) {
    for (let index = 0; index < size; index++) {
      for (let to = 0; to < right; to++) data[at++] = link(from, index, to);
    }
  }
  return { left, size, right, data };
}

/**
 * The train `firstᵀ · G₁(i₁) ⋯ Gₙ(iₙ) · last`, with one square matrix Gₖ a link. Every closed form here is such an
 * automaton: it reads an index digit by digit, and its few states are the train's rank.
 */
export function chain(
  first: readonly number[],
  links: readonly Link[],
  last: readonly number[],
  size = 2,
): TensorTrain {
  const states = first.length;
  const cores = links.map((link, k) => {
    const [opens, closes] = [k === 0, k === links.length - 1];
    const entered: Link = opens ? (_, index, to) => weigh(first, (from) => link(from, index, to)) : link;
    const left: Link = closes ? (from, index) => weigh(last, (to) => entered(from, index, to)) : entered;
    return coreOf(opens ? 1 : states, size, closes ? 1 : states, left);
  });
  return { cores };
}

/** Reads each core's index as a row and a column. */
export function asOperator(train: TensorTrain, rows = 2, cols = 2): TrainOperator {
  return { cores: train.cores.map(({ left, right, data }): OperatorCore => ({ left, rows, cols, right, data })) };
}

/** Reads each core's row and column as one index. */
export function asTrain(operator: TrainOperator): TensorTrain {
  return {
    cores: operator.cores.map(({ left, rows, cols, right, data }) => ({ left, size: rows * cols, right, data })),
  };
}

function weigh(weights: readonly number[], valueOf: (state: number) => number): number {
  return weights.reduce((sum, weight, state) => (weight === 0 ? sum : sum + weight * valueOf(state)), 0);
}

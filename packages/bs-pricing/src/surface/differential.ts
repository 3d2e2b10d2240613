import type { Core, TensorTrain } from "@fullgrid/tt-core";
import type { Axis } from "../field/field";
import { stencilsOn } from "../field/stencils";

/**
 * One entry of an operator's core: between two of its states, a derivative along the core's axis times a coefficient.
 * The operator is the sum, over all paths of states, of the product of the entries on the path.
 */
export interface Term {
  readonly from: number;
  readonly to: number;
  readonly order: 0 | 1 | 2;
  /** One number, or one per node. */
  readonly coefficient: number | Float64Array;
}

/** Every path starts in one state and ends in another; any other number may name a state in between. */
export const START = -1;
export const END = -2;

/** Applies a differential operator, one list of terms an axis, to a train: exactly, so ranks multiply by its states. */
export function applyDifferential(train: TensorTrain, axes: readonly Axis[], operator: readonly Term[][]): TensorTrain {
  const bonds = liveStates(operator);
  const cores = train.cores.map((core, k) => {
    const [before, after] = [bonds[k], bonds[k + 1]];
    const [left, right] = [core.left * Math.max(before.length, 1), core.right * Math.max(after.length, 1)];
    const out = { left, size: core.size, right, data: new Float64Array(left * core.size * right) };
    const derivatives = derivativesOf(core, axes[k]);
    for (const { from, to, order, coefficient } of operator[k]) {
      const [row, column] = [before.indexOf(from), after.indexOf(to)];
      if (row >= 0 && column >= 0) addBlock(out, row, column, { ...core, data: derivatives[order] }, coefficient);
    }
    return out;
  });
  return { cores };
}

/** At each bond, the states that lie on some path of nonzero terms. */
function liveStates(operator: readonly Term[][]): number[][] {
  const nonzero = operator.map((terms) => terms.filter((term) => term.coefficient !== 0));
  const reached = [[START]];
  nonzero.forEach((terms, k) =>
    reached.push(terms.filter(({ from }) => reached[k].includes(from)).map(({ to }) => to)),
  );
  const live = [reached[operator.length].includes(END) ? [END] : []];
  for (let k = operator.length - 1; k >= 0; k--) {
    const leading = nonzero[k].filter(({ from, to }) => reached[k].includes(from) && live[0].includes(to));
    live.unshift([...new Set(leading.map(({ from }) => from))]);
  }
  return live;
}

/** A core and its first two derivatives at its own nodes, by the stencils that queries use. */
function derivativesOf({ left, size, right, data }: Core, axis: Axis): Float64Array[] {
  const nodes = Float64Array.from({ length: size }, (_, node) => axis.start + node * axis.step);
  const { width, order, groups, weights } = stencilsOn(axis, nodes, 2);
  const derivatives = weights.slice(1).map((weight) => {
    const out = new Float64Array(data.length);
    for (let first = 0, place = 0; place < size; place++) {
      while (place >= groups[first + 1]) first++;
      for (let a = 0; a < left; a++) {
        for (let node = 0; node < width; node++) {
          const [to, from] = [(a * size + order[place]) * right, (a * size + first + node) * right];
          for (let b = 0; b < right; b++) out[to + b] += weight[place * width + node] * data[from + b];
        }
      }
    }
    return out;
  });
  return [data, ...derivatives];
}

function addBlock(out: Core, row: number, column: number, block: Core, coefficient: Term["coefficient"]): void {
  const { left, size, right, data } = block;
  for (let a = 0; a < left; a++) {
    for (let node = 0; node < size; node++) {
      const factor = typeof coefficient === "number" ? coefficient : coefficient[node];
      const [to, from] = [((row * left + a) * size + node) * out.right + column * right, (a * size + node) * right];
      for (let b = 0; b < right; b++) out.data[to + b] += factor * data[from + b];
    }
  }
}

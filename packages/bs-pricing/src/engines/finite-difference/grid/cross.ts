import type { TensorTrain } from "@fullgrid/tt-core";
import { type FibreFunction, type IndexSet, type WeightedSweep, weightedSweep } from "@fullgrid/tt-cross";
import type { Points } from "../../../contract/event";
import { CROSS_SHARE, CROSS_SWEEPS } from "../tuning";
import { type Mesh, scaleNodes } from "./mesh";
import type { RunPlan } from "./run-plan";

/** A function of the spots and of the values that some trains have there. */
export type NodeFunction = (points: Points, inputs: readonly Float64Array[], out: Float64Array) => void;

export interface CrossTask {
  readonly valueOf: NodeFunction;
  /** The spot at each node of each axis. */
  readonly spots: readonly Float64Array[];
  readonly inputs?: readonly TensorTrain[];
  /** An earlier cross, whose pivots are the start. */
  readonly previous?: WeightedSweep;
  /** Whether its function had its kinks so near this one's that one sweep is enough. */
  readonly similar?: boolean;
}

/** Plain values on a mesh with one core per asset, by a cross in the mesh's weighted norm. */
export function crossOn(mesh: Mesh, task: CrossTask, plan: RunPlan, seed: number): WeightedSweep {
  // Pivots are drawn by weight, so the cross sees the value over its growth, which is large where the weights are.
  const growths = mesh.axes.map(({ growth }) => growth);
  const weights = mesh.axes.map((axis) => axis.weights.map((weight, node) => weight * axis.growth[node]));
  const grows = growths.some((growth) => growth.some((factor) => factor !== 1));
  const fibres = grows ? dividedBy(growths, fibresOf(task, plan)) : fibresOf(task, plan);
  const options = { inputs: task.inputs, tolerance: CROSS_SHARE * plan.accuracy, maxRank: plan.rank, seed };
  const record = plan.nextCross();
  const repeated = record.length;
  const fewest = task.similar || weights.length === 1 ? 1 : CROSS_SWEEPS.fewest;
  let start = task.previous?.pivots ?? plan.rank;
  for (let sweeps = 1; ; sweeps++) {
    const sweep = weightedSweep(fibres, weights, { ...options, start, frozen: record[sweeps - 1] });
    start = record[sweeps - 1] ??= sweep.pivots;
    const settled = sweeps >= fewest && (sweep.limit !== "pivots" || sweeps >= CROSS_SWEEPS.most);
    if (repeated > 0 ? sweeps === repeated : settled) {
      return grows ? { ...sweep, train: scaleNodes(sweep.train, growths) } : sweep;
    }
  }
}

/** Evaluates a block one outer pivot at a time, so that only the outer assets' spots change between batches. */
function fibresOf({ valueOf, spots }: CrossTask, { checkTime }: RunPlan): FibreFunction {
  return ({ outer, mode, size, inner, inputs }, out) => {
    const count = size * inner.count;
    const columns = spots.map(() => new Float64Array(count));
    const spotOf = (set: IndexSet, pivot: number, place: number): number =>
      spots[set.modes[place]][set.indices[pivot * set.modes.length + place]];
    spots[mode].forEach((spot, node) => columns[mode].fill(spot, node * inner.count, (node + 1) * inner.count));
    inner.modes.forEach((asset, place) => {
      const row = Float64Array.from({ length: inner.count }, (_, pivot) => spotOf(inner, pivot, place));
      for (let node = 0; node < size; node++) columns[asset].set(row, node * inner.count);
    });
    for (let pivot = 0; pivot < outer.count; pivot++) {
      checkTime();
      outer.modes.forEach((asset, place) => columns[asset].fill(spotOf(outer, pivot, place)));
      const batch = (values: Float64Array): Float64Array => values.subarray(pivot * count, (pivot + 1) * count);
      valueOf({ count, spots: columns }, inputs.map(batch), batch(out));
    }
  };
}

/** A function over the product of one factor for each node of each axis. */
function dividedBy(factors: readonly Float64Array[], fibres: FibreFunction): FibreFunction {
  const productsOn = ({ count, modes, indices }: IndexSet): Float64Array =>
    Float64Array.from({ length: count }, (_, pivot) =>
      modes.reduce((product, mode, place) => product * factors[mode][indices[pivot * modes.length + place]], 1),
    );
  return (block, out) => {
    fibres(block, out);
    const inner = productsOn(block.inner);
    let at = 0;
    for (const outer of productsOn(block.outer)) {
      for (const own of factors[block.mode]) {
        for (let pivot = 0; pivot < inner.length; pivot++) out[at++] /= outer * own * inner[pivot];
      }
    }
  };
}

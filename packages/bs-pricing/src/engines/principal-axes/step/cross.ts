import { maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import {
  weightedSweep,
  type FibreFunction,
  type WeightedPivots,
  type WeightedSweep,
  type WeightedSweepOptions,
} from "@fullgrid/tt-cross";
import { weightsWithin } from "./absorb";
import type { RunPlan } from "./run";
import type { DateGrid } from "../grid/date-grid";

interface EventCross {
  readonly fit: (
    fibres: FibreFunction,
    grid: DateGrid,
    state: number,
    options: Pick<Required<WeightedSweepOptions>, "inputs" | "tolerance" | "maxRank">,
    onSweep: () => void,
  ) => TensorTrain;
  readonly tally: { pivots: WeightedPivots[][]; maxRank: number; calls: number };
}

const MOST_SWEEPS = 8;
/** Powers of the weights in a search for a payoff that no likely path reaches: far out, and back if it is found. */
const SEARCH = { out: [0.05, 0.05, 0.05], back: [0.3, 1, 1] };

/** Crosses each state from its pivots of the date before. One sweep is enough, unless those are too few. */
export function eventCrossOf({ seed, frozen, geometry: { corridor } }: RunPlan): EventCross {
  const tally: EventCross["tally"] = { pivots: [], maxRank: 1, calls: 0 };
  const starts: WeightedPivots[] = [];
  const fit: EventCross["fit"] = (fibres, grid, state, options, onSweep) => {
    const weights = grid.axisGrids.map((axisGrid) => axisGrid.weights);
    if (corridor && state === 0) weights[0] = weightsWithin(corridor, grid.axisGrids[0], grid.time);
    const [cold, replay] = [!starts[state], frozen?.[tally.pivots.length]];
    const pivots: WeightedPivots[] = [];
    tally.pivots.push(pivots);
    const sweepAt = (power: number): WeightedSweep => {
      onSweep();
      const norm = power === 1 ? weights : weights.map((axis) => axis.map((weight) => weight ** power));
      const sweep = weightedSweep(fibres, norm, {
        ...options,
        start: starts[state] ?? Math.ceil(options.maxRank / 2),
        frozen: replay?.[pivots.length],
        seed: seed + MOST_SWEEPS * tally.pivots.length + pivots.length + 1,
      });
      pivots.push((starts[state] = sweep.pivots));
      tally.calls += sweep.calls;
      return sweep;
    };
    const [fewest, most] = cold ? [Math.min(2, weights.length), MOST_SWEEPS] : [1, 2];
    let last = sweepAt(1);
    while (pivots.length < (replay?.length ?? (last.limit === "pivots" ? most : fewest))) last = sweepAt(1);
    // the residual correction's few paths would miss such a payoff too, and confirm a price of zero.
    if (cold && !replay && weights.length > 1 && isZero(last.train)) {
      const before = pivots.length;
      if (SEARCH.out.some((power) => !isZero(sweepAt(power).train))) {
        for (const power of SEARCH.back) last = sweepAt(power);
      } else [pivots.length, starts[state]] = [before, last.pivots];
    }
    tally.maxRank = Math.max(tally.maxRank, maxRankOf(last.train));
    return last.train;
  };
  return { fit, tally };
}

function isZero({ cores }: TensorTrain): boolean {
  return cores.some(({ data }) => data.every((entry) => entry === 0));
}

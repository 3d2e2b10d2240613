import { maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import {
  type FibreFunction,
  type WeightedPivots,
  type WeightedSweep,
  weightedSweep,
  type WeightedSweepOptions,
} from "@fullgrid/tt-cross";
import type { DateGrid } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import { SEARCH_POWERS, SWEEPS } from "../tuning";
import { weightsWithin } from "./absorb";

/** For each cross of a run in turn, the pivots of each of its sweeps. */
export type Pivots = readonly (readonly WeightedPivots[])[];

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

/** Crosses each state from its pivots of the date before. One sweep is enough, unless those are too few. */
export function eventCrossOf({ corridor }: Geometry, seed: number, frozen?: Pivots): EventCross {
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
        seed: seed + SWEEPS.mostCold * tally.pivots.length + pivots.length + 1,
      });
      pivots.push((starts[state] = sweep.pivots));
      tally.calls += sweep.calls;
      return sweep;
    };
    const [fewest, most] = cold ? [Math.min(SWEEPS.fewestCold, weights.length), SWEEPS.mostCold] : [1, SWEEPS.mostWarm];
    let last = sweepAt(1);
    while (pivots.length < (replay?.length ?? (last.limit === "pivots" ? most : fewest))) last = sweepAt(1);
    // the residual correction's few paths would miss such a payoff too, and confirm a price of zero.
    if (cold && !replay && weights.length > 1 && isZero(last.train)) {
      const before = pivots.length;
      if (SEARCH_POWERS.out.some((power) => !isZero(sweepAt(power).train))) {
        for (const power of SEARCH_POWERS.back) last = sweepAt(power);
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

import { evaluate, type TensorTrain } from "@fullgrid/tt-core";
import type { Contract } from "../../../contract/contract";
import type { Points, Transition } from "../../../contract/event";
import { dot } from "../../../numerics/vectors";
import { bridgeSurvival, type Corridor } from "../barriers/corridor";
import { type DateGrid, scaleByFactors } from "../grid/date-grid";
import type { Geometry, MeasureChange } from "../grid/geometry";
import { FAR_PAYOFF, SLOPE_NUDGE } from "../tuning";
import { correlatedPaths } from "./correlated-paths";
import { backwardPaths, massesOf, type Paths } from "./paths";

/** What the low ranks took from each state's value at the spots, and the standard error of that figure. */
export interface Residual {
  readonly means: readonly number[];
  readonly noise: number;
}

/** One date of a run, as the residual correction sees it. Values are discounted to today. */
export interface FittedDate {
  readonly grid: DateGrid;
  readonly transition: Transition;
  /** Empty at maturity. */
  readonly continuation: readonly TensorTrain[];
  readonly fitted: readonly TensorTrain[];
  /** The discount factor from this date back to the one before. */
  readonly discount: number;
}

export interface ResidualCorrection {
  /** Call for each date, from maturity backward. */
  readonly record: (date: FittedDate) => void;
  readonly finish: () => Residual;
}

/**
 * Measures the error of all the crosses of a run, on paths that no cross has seen. At each date the fitted trains miss
 * the event's true outcome by a residual; the price misses the mean of the residuals that a path collects while the
 * contract is alive. The residuals are tiny, so a few thousand paths give that mean far below the tolerance.
 */
export function residualCorrectionOf(
  geometry: Geometry,
  contract: Contract,
  { paths: count, seed }: { readonly paths: number; readonly seed: number },
  dates: number,
): ResidualCorrection {
  const { frame, origin, corridor, model, covariance } = geometry;
  const start = frame.projection.map((row) =>
    dot(
      row,
      model.spots.map((spot, asset) => Math.log(spot) - origin[asset]),
    ),
  );
  const arrays = (): Float64Array[] => Array.from({ length: contract.states }, () => new Float64Array(count));
  // At maturity the axes are independent, however the vols change.
  const pathsUnder = (measures: readonly MeasureChange[]): Paths =>
    covariance && dates > 1 ? correlatedPaths(count, measures, seed, covariance) : backwardPaths(count, measures, seed);
  let visit: Paths | undefined;
  let missed = arrays();
  let later: Places | undefined;
  return {
    record({ grid, transition, continuation, fitted, discount }) {
      const masses = grid.axisGrids.map((axisGrid, axis) =>
        massesOf(axisGrid, start[axis], geometry.variance(axis, 0, grid.time)),
      );
      visit ??= pathsUnder(towardsPayoff(geometry, grid, masses, fitted[fitted.length - 1], start));
      const { indices, likelihoods } = visit(grid, masses);
      const axes = [...grid.axisGrids.keys()];
      const points = {
        count,
        spots: grid.centres.map((centre, asset) =>
          scaleByFactors(grid, asset, axes, indices, new Float64Array(count).fill(centre)),
        ),
      };
      if (corridor) {
        const places = placesOf(corridor, grid, indices);
        if (later) missed = pastBarriers(corridor, places, later, missed);
        later = places;
      }
      const after = continuation.length > 0 ? continuation.map((train) => evaluate(train, indices)) : arrays();
      missed = fitted.map((train, state) => {
        const [outcome, approximation] = [new Float64Array(count), evaluate(train, indices)];
        transition(points, after, state, outcome);

        const total =
          continuation.length > 0
            ? carried(transition, points, after, state, outcome, missed, SLOPE_NUDGE * contract.size)
            : new Float64Array(count);
        for (let path = 0; path < count; path++)
          total[path] = discount * (total[path] + likelihoods[path] * (outcome[path] - approximation[path]));
        return total;
      });
    },
    finish() {
      const today = { time: 0, positions: new Float64Array(count).fill(start[0]) };
      const totals = corridor && later ? pastBarriers(corridor, today, later, missed) : missed;
      const means = totals.map((values) => values.reduce((sum, value) => sum + value) / count);
      const squares = totals[0].reduce((sum, value) => sum + (value - means[0]) ** 2, 0);
      return { means, noise: Math.sqrt(squares / (count - 1) / count) };
    },
  };
}

/** Where the paths are on one date, in the corridor's coordinate. */
interface Places {
  readonly time: number;
  readonly positions: Float64Array;
}

function placesOf(corridor: Corridor, { time, axisGrids }: DateGrid, indices: Int32Array): Places {
  const [positions, offset] = [new Float64Array(indices.length / axisGrids.length), corridor.offsetAt(time)];
  return {
    time,
    positions: positions.map((_, path) => axisGrids[0].nodes[indices[path * axisGrids.length]] + offset),
  };
}

/** The later residuals as seen from an earlier date. A path that touches a barrier between them has those of its value. */
function pastBarriers(corridor: Corridor, from: Places, to: Places, missed: readonly Float64Array[]): Float64Array[] {
  const delivered = "state" in corridor.value ? missed[corridor.value.state] : undefined;
  const variance = corridor.over(from.time, to.time).variance * (to.time - from.time);
  const first = missed[0].map((own, path) => {
    const survival = bridgeSurvival(corridor, from.positions[path], to.positions[path], variance);
    return survival * own + (1 - survival) * (delivered?.[path] ?? 0);
  });
  return missed.with(0, first);
}

/** What the later dates' residuals are worth before this event: nothing, on a path that it ends. */
function carried(
  transition: Transition,
  points: Points,
  after: readonly Float64Array[],
  state: number,
  outcome: Float64Array,
  missed: readonly Float64Array[],
  nudge: number,
): Float64Array {
  const [total, nudged, moved] = [0, 1, 2].map(() => new Float64Array(points.count));
  missed.forEach((later, source) => {
    for (let path = 0; path < points.count; path++) nudged[path] = after[source][path] + nudge;
    transition(points, after.with(source, nudged), state, moved);
    for (let path = 0; path < points.count; path++)
      total[path] += ((moved[path] - outcome[path]) / nudge) * later[path];
  });
  return total;
}

/** Adds a change of measure towards the payoff's centre of mass if that is far out, where few paths would go by themselves. */
function towardsPayoff(
  { frame, measures }: Geometry,
  grid: DateGrid,
  masses: readonly Float64Array[],
  payoff: TensorTrain,
  start: readonly number[],
): readonly MeasureChange[] {
  const variances = frame.variances.map((variance) => variance * grid.time);
  const { total, moments } = firstMoments(
    payoff,
    masses,
    grid.axisGrids.map(({ nodes }, axis) => nodes.map((node) => node - start[axis])),
  );
  const slopes = moments.map((moment, axis) => (variances[axis] > 0 ? moment / total / variances[axis] : 0));
  const distance = Math.sqrt(
    dot(
      variances,
      slopes.map((slope) => slope * slope),
    ),
  );
  if (!(distance > FAR_PAYOFF.nearest && distance < FAR_PAYOFF.farthest)) return measures;
  return [...measures.map((measure) => ({ ...measure, share: measure.share / 2 })), { share: 1 / 2, slopes }];
}

/** The mean of a train under a product distribution, and its mean times each coordinate. */
function firstMoments(
  { cores }: TensorTrain,
  masses: readonly Float64Array[],
  coordinates: readonly Float64Array[],
): { total: number; moments: number[] } {
  let partials = [Float64Array.of(1)];
  cores.forEach(({ left, size, right, data }, axis) => {
    const [plain, weighted] = [new Float64Array(left * right), new Float64Array(left * right)];
    for (let row = 0; row < left * size; row++) {
      const [to, mass, coordinate] = [
        Math.floor(row / size) * right,
        masses[axis][row % size],
        coordinates[axis][row % size],
      ];
      for (let b = 0; b < right; b++) {
        plain[to + b] += mass * data[row * right + b];
        weighted[to + b] += mass * coordinate * data[row * right + b];
      }
    }
    const times = (partial: Float64Array, factor: Float64Array): Float64Array<ArrayBuffer> =>
      Float64Array.from({ length: right }, (_, b) =>
        partial.reduce((sum, value, a) => sum + value * factor[a * right + b], 0),
      );
    partials = [...partials.map((partial) => times(partial, plain)), times(partials[0], weighted)];
  });
  return { total: partials[0][0], moments: partials.slice(1).map((partial) => partial[0]) };
}

// An American call on a minimum or put on a maximum is exercised where two assets tie, and paths that cross such a ridge
// between two dates miss their chance. Near it the value is V₀ + b·x − a·|x|, in the log-ratio x of the two assets. A step
// of deviation s rounds that kink off, which takes a·(E|x + sZ| − |x|) from the value. This gives it back. The height a
// follows from V₀, which is the exercise value, and from the continuation value and its slope, which between them cancel b.
import { applyKronecker } from "@fullgrid/qtt-operators";
import { scale, type TensorTrain } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Transition } from "../../../contract/event";
import type { Ridges } from "../../../contract/ridges";
import { REACH, rampUp, widthBetween } from "../../../contract/smoothing";
import { normalCdf } from "../../../numerics/normal";
import { dot } from "../../../numerics/vectors";
import type { DateGrid } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import { RIDGE } from "../tuning";
import type { DateValues } from "./propagate";

/** How two assets part over one step. */
interface Pair {
  /** Of their log-ratio: its deviation, and its change across a cell. */
  readonly deviation: number;
  readonly width: number;
  /** Over the step: the mean change in the log-ratio, and the growth of the two assets' common level on the ridge. */
  readonly drift: number;
  readonly growth: number;
  /** The ratio beyond which the ridge is out of reach. */
  readonly farthest: number;
  /** The likeliest move of each log-spot, and of each axis, for a unit of the log-ratio. */
  readonly moves: readonly number[];
  readonly axisMoves: readonly number[];
}

/** The derivative along each axis of one state's continuation value. It leaves out any covariance between axes. */
export function slopesOf(geometry: Geometry, later: DateValues, state: number, grid: DateGrid): TensorTrain[] {
  const discounted = scale(later.values[state], geometry.model.discount(grid.time, later.grid.time));
  const [means, slopes] = [0, 1].map((derivative) => {
    const factors = later.grid.axisGrids.map((axisGrid, axis) =>
      axisGrid.toward(grid.axisGrids[axis].nodes, geometry.variance(axis, grid.time, later.grid.time), derivative),
    );
    return applyKronecker(factors, discounted).cores;
  });
  return slopes.map((core, axis) => ({ cores: means.with(axis, core) }));
}

/**
 * An event, after the holder's state has gained what exercise on the ridges earns until the next date. It takes the
 * values of `slopesOf` after those of the states.
 */
export function withRidgePremium(
  event: Transition,
  ridges: Ridges,
  holder: number,
  { geometry, grid, until }: { readonly geometry: Geometry; readonly grid: DateGrid; readonly until: number },
): Transition {
  const [pairs, gained] = [pairsOf(geometry, grid, until), createScratch()];
  const { scales, sign, strike } = ridges;
  const rivals = [...scales.keys()].filter((asset) => scales[asset] > 0);
  const levels = new Float64Array(scales.length);

  const interest = geometry.model.rate(grid.time, until) * (until - grid.time);

  /** `away` is the log-ratio of the rival to the leader, and `slope` the continuation value's derivative in it. */
  function premiumOf(pair: Pair, away: number, continuation: number, slope: number): number {
    const { deviation, width, moves, drift, growth } = pair;
    let level = sign * Infinity;
    for (const asset of rivals) {
      const moved = levels[asset] * Math.exp(-away * moves[asset]);
      if (sign * moved < sign * level) level = moved;
    }
    const payoff = sign * (level - strike);
    const distance = Math.abs(away);
    const score = distance / deviation;
    // The pricing equation gives the curvature across an exercised ridge. Where waiting costs, the value beside it may be
    // the payoff instead.
    const bend = Math.max(sign * level * growth - interest * payoff + drift * slope, 0) * score * score;
    const shortfall = payoff - (continuation - away * slope - bend);
    if (!(shortfall > 0 && payoff > 0)) return 0;
    const density = Math.exp(-0.5 * score * score) / Math.sqrt(2 * Math.PI);
    // The value's kink is never sharper than the exercise value's own.
    const height = Math.min(shortfall / (2 * deviation * density), level / 2);
    const averaged = width > 0 ? rampUp(distance, width) - distance : 0;
    return 2 * height * (deviation * (density - score * normalCdf(-score)) - averaged);
  }

  return (points, after, state, out) => {
    const [{ count, spots }, states] = [points, after.length - grid.axisGrids.length];
    const [continuation, values] = [after[holder], gained(count)];
    for (let point = 0; point < count; point++) {
      let leader = rivals[0];
      for (const asset of rivals) {
        levels[asset] = scales[asset] * spots[asset][point];
        if (sign * levels[asset] < sign * levels[leader]) leader = asset;
      }
      let premium = 0;
      for (const rival of rivals) {
        const pair = pairs[leader][rival];
        const ratio = levels[rival] / levels[leader];
        if (!pair || (sign > 0 ? ratio : 1 / ratio) > pair.farthest) continue;
        let slope = 0;
        for (let axis = 0; axis < pair.axisMoves.length; axis++)
          slope += pair.axisMoves[axis] * after[states + axis][point];
        const own = premiumOf(pair, Math.log(ratio), continuation[point], slope);
        // Where ridges meet, each would claim the others' shortfall too.
        if (Math.abs(own) > Math.abs(premium)) premium = own;
      }
      values[point] = continuation[point] + premium;
    }
    event(points, after.slice(0, states).with(holder, values), state, out);
  };
}

/** `pairs[leader][rival]`. Absent where the step is too short for the grid to show that the two have moved. */
function pairsOf({ model, frame }: Geometry, { time, cell }: DateGrid, until: number): (Pair | undefined)[][] {
  const covariance = model.covariance(time, until).map((row) => row.map((entry) => entry * (until - time)));
  const drifts = covariance.map((row, asset) => model.carry(asset, time, until) * (until - time) - row[asset] / 2);
  const axisLoads = covariance.map((row) => frame.projection.map((axis) => dot(axis, row)));
  return covariance.map((_, leader) =>
    covariance.map((_, rival) => {
      const loads = covariance.map((row) => row[rival] - row[leader]);
      const variance = loads[rival] - loads[leader];
      const deviation = Math.sqrt(variance);
      const width = widthBetween(cell, leader, rival);
      if (!(deviation > RIDGE.leastOfCell * width && deviation > RIDGE.leastDeviation)) return undefined;
      const moves = loads.map((load) => load / variance);
      const farthest = Math.exp(Math.max(RIDGE.reach * deviation, REACH * width));
      const drift = drifts[rival] - drifts[leader];
      const growth =
        drifts[leader] - moves[leader] * drift + (covariance[leader][leader] - moves[leader] * loads[leader]) / 2;
      return {
        deviation,
        width,
        drift,
        growth,
        farthest,
        moves,
        axisMoves: axisLoads[rival].map((load, axis) => (load - axisLoads[leader][axis]) / variance),
      };
    }),
  );
}

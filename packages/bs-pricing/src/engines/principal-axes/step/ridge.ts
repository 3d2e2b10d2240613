// An American call on a minimum or put on a maximum is exercised where two assets tie, and paths that cross such a ridge
// between two dates miss their chance. Near it the value is V₀ + b·x − a·|x|, in the log-ratio x of the two assets. A step
// of deviation s rounds that kink off, which takes a·(E|x + sZ| − |x|) from the value. This gives it back. The height a
// follows from V₀, which is the exercise value, and from the continuation value and its slope, which between them cancel b.
import { applyKronecker } from "@fullgrid/qtt-operators";
import { scale, type TensorTrain } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, ContractEvent, Points, Transition } from "../../../contract/event";
import type { Ridges } from "../../../contract/ridges";
import { REACH, rampUp, widthBetween } from "../../../contract/smoothing";
import { normalCdf } from "../../../numerics/normal";
import { dot } from "../../../numerics/vectors";
import type { DateGrid } from "../grid/date-grid";
import type { Geometry } from "../grid/geometry";
import { RIDGE } from "../tuning";
import type { DateValues } from "./propagate";

/** A date, between the one before it and the one after. */
interface RidgeDate {
  readonly geometry: Geometry;
  readonly grid: DateGrid;
  readonly since: number;
  readonly until: number;
}

/** How two assets part over one step. */
interface Pair {
  /** Of their log-ratio: its deviation, and its change across a cell. */
  readonly deviation: number;
  readonly width: number;
  /** Over the step: the mean change in the log-ratio, the growth of the two assets' common level on the ridge, and the interest. */
  readonly drift: number;
  readonly growth: number;
  readonly interest: number;
  /** The ratio beyond which the ridge is out of reach. */
  readonly farthest: number;
  /** The likeliest move of each rival's log-spot, and of each axis, for a unit of the log-ratio. */
  readonly moves: Float64Array;
  readonly axisMoves: Float64Array;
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
export function withRidgePremium(event: ContractEvent, ridges: Ridges, holder: number, date: RidgeDate): Transition {
  const cell = widenedCell(date);
  const rivals = [...ridges.scales.keys()].filter((asset) => ridges.scales[asset] > 0);
  const [transition, pairs, gained] = [
    event.on(cell, date.geometry.model),
    pairsOf(date, cell, rivals),
    createScratch(),
  ];
  const scales = Float64Array.from(rivals, (asset) => ridges.scales[asset]);
  return (points, after, state, out) => {
    const states = after.length - date.grid.axisGrids.length;
    const values = gained(points.count);
    values.set(after[holder].subarray(0, points.count));
    const spots = rivals.map((asset) => points.spots[asset]);
    addPremiums(values, { count: points.count, spots }, after.slice(states), scales, pairs, ridges);
    transition(points, after.slice(0, states).with(holder, values), state, out);
  };
}

/** The points, the scales and the pairs hold the rivals alone. */
function addPremiums(
  values: Float64Array,
  { count, spots }: Points,
  slopes: readonly Float64Array[],
  scales: Float64Array,
  pairs: readonly (readonly (Pair | undefined)[])[],
  { sign, strike }: Ridges,
): void {
  const levels = new Float64Array(scales.length);
  for (let point = 0; point < count; point++) {
    let leader = 0;
    for (let rival = 0; rival < levels.length; rival++) {
      levels[rival] = scales[rival] * spots[rival][point];
      if (sign * levels[rival] < sign * levels[leader]) leader = rival;
    }
    let premium = 0;
    for (let rival = 0; rival < levels.length; rival++) {
      const pair = pairs[leader][rival];
      if (pair === undefined) continue;
      const ratio = levels[rival] / levels[leader];
      if (ratio > pair.farthest || ratio * pair.farthest < 1) continue;
      const away = Math.log(ratio);
      const level = levelOnRidge(levels, leader, rival, away, pair.moves, sign);
      if (sign * (level - strike) <= 0) continue;
      let slope = 0;
      for (let axis = 0; axis < slopes.length; axis++) slope += pair.axisMoves[axis] * slopes[axis][point];
      const own = premiumOf(pair, away, sign * level, sign * (level - strike), values[point], slope);
      // Where ridges meet, each would claim the others' shortfall too.
      if (Math.abs(own) > Math.abs(premium)) premium = own;
    }
    values[point] += premium;
  }
}

/** W at the nearest point of two assets' ridge, where a third may have taken the lead. */
function levelOnRidge(
  levels: Float64Array,
  leader: number,
  rival: number,
  away: number,
  moves: Float64Array,
  sign: number,
): number {
  let level = levels[leader] * Math.exp(-away * moves[leader]);
  for (let third = 0; third < levels.length; third++) {
    if (third === leader || third === rival) continue;
    const moved = levels[third] * Math.exp(-away * moves[third]);
    if (sign * moved < sign * level) level = moved;
  }
  return level;
}

/**
 * `away` is the log-ratio of the rival to the leader, and `slope` the continuation value's derivative in it. `held` is
 * the holder's position in W on the ridge, and `payoff` the exercise value there.
 */
function premiumOf(
  pair: Pair,
  away: number,
  held: number,
  payoff: number,
  continuation: number,
  slope: number,
): number {
  const { deviation, width, drift, growth, interest } = pair;
  const distance = Math.abs(away);
  const score = distance / deviation;
  // The pricing equation gives the curvature across an exercised ridge. Where waiting costs, the value beside it may be
  // the payoff instead.
  const bend = Math.max(held * growth - interest * payoff + drift * slope, 0) * score * score;
  const shortfall = payoff - (continuation - away * slope - bend);
  if (!(shortfall > 0)) return 0;
  const density = Math.exp(-0.5 * score * score) / Math.sqrt(2 * Math.PI);
  // The value's kink is never sharper than the exercise value's own.
  const height = Math.min(shortfall / (2 * deviation * density), Math.abs(held) / 2);
  const averaged = width > 0 ? rampUp(distance, width) - distance : 0;
  return 2 * height * (deviation * (density - score * normalCdf(-score)) - averaged);
}

/** A ridge is renewed at every date, and costs rank for every cell that it crosses. The next step hides a wider average. */
function widenedCell({ geometry, grid, since }: RidgeDate): Cell {
  const stepsPerDeviation = grid.axisGrids.map(({ step }, axis) =>
    step > 0 ? Math.sqrt(geometry.variance(axis, since, grid.time)) / step : Infinity,
  );
  const factor = Math.max(1, RIDGE.averaging * Math.min(...stepsPerDeviation));
  return grid.cell.map((moves) => moves.map((move) => factor * move));
}

/** `pairs[leader][rival]`. Absent where the step is too short for the grid to show that the two have moved. */
function pairsOf({ geometry, grid, until }: RidgeDate, cell: Cell, rivals: readonly number[]): (Pair | undefined)[][] {
  const [{ model, frame }, span] = [geometry, until - grid.time];
  const covariance = model.covariance(grid.time, until).map((row) => row.map((entry) => entry * span));
  const drifts = covariance.map((row, asset) => model.carry(asset, grid.time, until) * span - row[asset] / 2);
  const axisLoads = covariance.map((row) => frame.projection.map((axis) => dot(axis, row)));
  const interest = model.rate(grid.time, until) * span;
  return rivals.map((leader) =>
    rivals.map((rival) => {
      const loadOf = (asset: number): number => covariance[asset][rival] - covariance[asset][leader];
      const variance = loadOf(rival) - loadOf(leader);
      const [deviation, width] = [Math.sqrt(variance), widthBetween(cell, leader, rival)];
      if (!(deviation > RIDGE.leastOfCell * width && deviation > RIDGE.leastDeviation)) return undefined;
      const [drift, move] = [drifts[rival] - drifts[leader], loadOf(leader) / variance];
      return {
        deviation,
        width,
        drift,
        growth: drifts[leader] - move * drift + (covariance[leader][leader] - move * loadOf(leader)) / 2,
        interest,
        farthest: Math.exp(Math.max(RIDGE.reach * deviation, REACH * width)),
        moves: new Float64Array(rivals.map((asset) => loadOf(asset) / variance)),
        axisMoves: new Float64Array(axisLoads[rival].map((load, axis) => (load - axisLoads[leader][axis]) / variance)),
      };
    }),
  );
}

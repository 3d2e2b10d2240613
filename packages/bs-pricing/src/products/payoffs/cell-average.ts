import { createRandom } from "@fullgrid/tt-core";
import { createScratch } from "@fullgrid/tt-core/linalg";
import type { Cell, PointFunction } from "../../contract/event";
import { memoizeLast } from "../../numerics/memoize";
import { accumulate, affine, raise } from "../../numerics/vectors";
import { acrossLevels, jumpsOf } from "./levels";
import { alongLine, type Search } from "./line-average";
import type { Payoff } from "./payoff";

const PROBES = 2048;
/** How far from today's spots the probes lie: up to so many steps of each axis, and so far in any log-spot. */
const PROBED = { fewestSteps: 3, mostSteps: 60, logSpot: 3 };
/** Shares of a function's roughness that one line crosses. Where two jumps meet, even the best line seems to miss some. */
const CROSSED = { aim: 0.97, least: 0.9 };
/** Anything continuous keeps a sixteenth, jumps keep a quarter, and a band much thinner than a step keeps all. */
const KEPT = { jumps: 0.1, thin: 0.5 };
// One axis has few points. It can afford to look for features thinner than a step, and its errors do not average out.
const ON_ONE_AXIS: Search = { parts: 32, accuracy: 1e-8 };
const ON_MORE_AXES: Search = { parts: 1, accuracy: 2e-4 };

/** The size of a function's second difference along any step, at the same random points each time. */
type Roughness = (step: readonly number[]) => Float64Array;

/**
 * Averages an unknown function over any cell. Where its jumps lie at levels of single assets, or one line through the
 * nodes crosses them all, that is as good as for a built-in payoff. Otherwise a few samples are spread over the cell.
 */
export function averagersOf(
  exact: PointFunction,
  today: readonly number[],
): Pick<Required<Payoff>, "settlement" | "choice"> {
  const jumps = memoizeLast(() => jumpsOf(exact, today));
  /** `averaged` has the function's jumps. Its points may have more columns, which `moves` keeps still. */
  const average = (
    averaged: PointFunction,
    cell: Cell,
    moves: (step: readonly number[]) => readonly number[],
  ): PointFunction => {
    if (cell.length === 1) return alongLine(averaged, moves(cell[0]), ON_ONE_AXIS);
    const { levels, flatBetween } = jumps();
    if (levels) {
      const continuous = acrossLevels(averaged, levels, cell);
      return flatBetween ? continuous : overLattice(continuous, cell.map(moves));
    }
    const roughnessAlong = roughnessNear(exact, cell, today);
    const kept = keptOverAQuarter(roughnessAlong, cell);
    // A line would step over thin features. On many axes the samples cost far less, and they are enough for kinks.
    const suitsLine = kept < KEPT.thin && (cell.length === 2 || kept > KEPT.jumps);
    const step = suitsLine ? crossingStep(roughnessAlong, cell) : undefined;
    return step ? alongLine(averaged, moves(step), ON_MORE_AXES) : overLattice(averaged, cell.map(moves));
  };
  const greater: PointFunction = ({ count, spots }, out) => {
    exact({ count, spots: spots.slice(0, -1) }, out);
    raise(out, 1, spots[today.length], count);
  };
  return {
    settlement: (cell) => (cell.length === 0 ? exact : average(exact, cell, (step) => step)),
    // The continuation value is held still across the cell. Against a slope that would make a false kink, so only
    // jumps are averaged.
    choice(cell) {
      if (cell.length === 0) return greater;
      const { levels, flatBetween } = jumps();
      if (levels) return acrossLevels(greater, levels, cell);
      return flatBetween ? average(greater, cell, (step) => [...step, 0]) : greater;
    },
  };
}

/** The share of the total roughness that is left when the steps shrink to a quarter. */
function keptOverAQuarter(roughnessAlong: Roughness, cell: Cell): number {
  const totalAt = (share: number): number =>
    cell.reduce((sum, step) => sum + sumOf(roughnessAlong(step.map((move) => share * move))), 0);
  return totalAt(1 / 4) / totalAt(1);
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value);
}

/** A short move from node to node along which the function is everywhere as rough as along its roughest axis. */
function crossingStep(roughnessAlong: Roughness, cell: Cell): readonly number[] | undefined {
  const ofAxes = cell.map(roughnessAlong);
  const roughest = ofAxes.reduce((most, own) => most.map((value, probe) => Math.max(value, own[probe])));
  const total = sumOf(roughest);
  const rated = (step: readonly number[], own = roughnessAlong(step)): { step: readonly number[]; share: number } => ({
    step,
    share: own.reduce((sum, value, probe) => sum + Math.min(value, roughest[probe]), 0) / total,
  });
  const [first, ...others] = cell.map((step, axis) => rated(step, ofAxes[axis])).sort((a, b) => b.share - a.share);
  let best = first;
  for (const { step } of others) {
    if (!(best.share < CROSSED.aim)) break;
    const longer = [1, -1].map((sign) => rated(best.step.map((move, asset) => move + sign * step[asset])));
    best = longer.reduce((most, each) => (each.share > most.share ? each : most), best);
  }
  return best.share >= CROSSED.least ? best.step : undefined;
}

function roughnessNear(exact: PointFunction, cell: Cell, today: readonly number[]): Roughness {
  const random = createRandom(1);
  const probes = today.map(() => new Float64Array(PROBES));
  for (let probe = 0; probe < PROBES; probe++) {
    const reach = PROBED.fewestSteps * (PROBED.mostSteps / PROBED.fewestSteps) ** random();
    const steps = cell.map(() => reach * (2 * random() - 1));
    const moves = today.map((_, asset) => steps.reduce((sum, count, axis) => sum + count * cell[axis][asset], 0));
    const shrink = Math.min(1, PROBED.logSpot / Math.max(...moves.map(Math.abs)));
    moves.forEach((move, asset) => (probes[asset][probe] = today[asset] * Math.exp(shrink * move)));
  }
  const valuesAt = (step: readonly number[], times: number): Float64Array => {
    const [factors, values] = [step.map((move) => Math.exp(times * move)), new Float64Array(PROBES)];
    exact({ count: PROBES, spots: probes.map((column, asset) => column.map((spot) => spot * factors[asset])) }, values);
    return values;
  };
  const middle = valuesAt(cell[0], 0);
  return (step) => {
    const [before, after] = [valuesAt(step, -1), valuesAt(step, 1)];
    return middle.map((value, probe) => Math.abs(before[probe] - 2 * value + after[probe]));
  };
}

/** 4/3 of the mean over the cell less 1/3 of the mean over one twice as wide, which cancels the second-order bias. */
function overLattice(exact: PointFunction, cell: Cell): PointFunction {
  // A grid of two axes has few points, and a jump can line up with them all: sample its cells densely.
  const count = cell.length === 2 ? 31 : 7;
  const samples = latticeOf(count, cell.length).flatMap((offsets) =>
    [1, 2].map((stretch) => ({
      weight: (stretch === 1 ? 4 / 3 : -1 / 3) / count,
      factors: cell[0].map((_, asset) =>
        Math.exp(stretch * offsets.reduce((sum, offset, axis) => sum + offset * cell[axis][asset], 0)),
      ),
    })),
  );
  const [columns, values] = [cell[0].map(() => createScratch()), createScratch()];
  return (points, out) => {
    const [moved, value] = [columns.map((column) => column(points.count)), values(points.count)];
    out.fill(0, 0, points.count);
    for (const { weight, factors } of samples) {
      moved.forEach((column, asset) => affine(column, factors[asset], points.spots[asset], 0, points.count));
      exact({ count: points.count, spots: moved }, value);
      accumulate(out, weight, value, points.count);
    }
  };
}

/** A prime number of points in the centred unit cube, symmetric about its centre and evenly spaced along every axis. */
function latticeOf(count: number, axes: number): number[][] {
  const generator = Math.round(count * 0.382);
  const strides = [1];
  while (strides.length < axes) strides.push((strides[strides.length - 1] * generator) % count);
  return Array.from({ length: count }, (_, point) =>
    strides.map((stride) => (point * stride) / count - Math.round((point * stride) / count)),
  );
}

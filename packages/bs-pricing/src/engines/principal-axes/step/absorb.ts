import { applyKronecker } from "@fullgrid/qtt-operators";
import { add, constant, type Core, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { type Corridor, depthIn, imagesOf, type SteadyCorridor, steadyValue } from "../barriers/corridor";
import type { AxisGrid } from "../grid/axis";
import { GHOST_NODES, GHOST_WEIGHT, STEP_TAIL, WIDEST_PANEL } from "../tuning";

/** A step of the first axis: from its grid at time `to`, back to evenly spaced targets at time `from`. */
export interface Step {
  readonly corridor: SteadyCorridor;
  readonly axisGrid: AxisGrid;
  readonly targets: ArrayLike<number>;
  readonly from: number;
  readonly to: number;
  /** What takes a node to the corridor's coordinate, at each of those times. */
  readonly offsets: { readonly from: number; readonly to: number };
}

const GAUSS = [
  { place: (1 - Math.sqrt(0.6)) / 2, weight: 5 / 18 },
  { place: 1 / 2, weight: 4 / 9 },
  { place: (1 + Math.sqrt(0.6)) / 2, weight: 5 / 18 },
];

/**
 * State 0's mean over one step, undiscounted, where paths that touch a barrier get the barrier's value. `free` holds every
 * state's mean without barriers. Only the first core differs, and the step stays exact in time.
 */
export function absorbed(step: Step, later: readonly TensorTrain[], free: readonly TensorTrain[]): TensorTrain {
  const withFirst = ({ cores }: TensorTrain, first: Core): TensorTrain => ({ cores: cores.with(0, first) });
  const { value } = step.corridor;
  const survivors = withFirst(free[0], surviving(step, later[0].cores[0], free[0].cores[0]));
  if ("amount" in value) {
    if (value.amount === 0) return survivors;
    return add(survivors, withFirst(constant(sizesOf(free[0]), 1), rebateCore(step, value.amount)));
  }
  const all = free[value.state].cores[0];
  const untouched = surviving(step, later[value.state].cores[0], all).data;
  const touched = { ...all, data: all.data.map((mean, at) => mean - untouched[at]) };
  return add(survivors, withFirst(free[value.state], touched));
}

/** An axis's weights for state 0, of which only the values nearest to the corridor are ever read. */
export function weightsWithin(corridor: Corridor, { nodes, step, weights }: AxisGrid, time: number): Float64Array {
  const offset = corridor.offsetAt(time);
  return weights.map((weight, node) => {
    const beyond = -depthIn(corridor, nodes[node] + offset) / step;
    return beyond > 0 ? weight * Math.max(GHOST_WEIGHT.decay ** beyond, GHOST_WEIGHT.least) : weight;
  });
}

/** A rebate paid at the touch is a steady solution, less what the paths that survive the step carry of it. */
function rebateCore(step: Step, amount: number): Core {
  const { corridor, axisGrid, targets, from, to, offsets } = step;
  const column = (data: Float64Array): Core => ({ left: 1, size: data.length, right: 1, data });
  const steady = axisGrid.nodes.map((node) => {
    const position = node + offsets.to;
    return depthIn(corridor, position) < -GHOST_NODES * axisGrid.step ? 1 : steadyValue(corridor, position);
  });
  const carried = surviving(step, column(steady), column(new Float64Array(targets.length))).data;
  const [zones, accrual] = [zonesOf(step), Math.exp(corridor.rate * (to - from))];
  return column(
    carried.map((mean, row) => {
      if (zones[row] !== "near") return zones[row] === "knocked" ? amount * accrual : 0;
      return amount * (accrual * steadyValue(corridor, targets[row] + offsets.from) - mean);
    }),
  );
}

type Zone = "knocked" | "near" | "safe";

function zonesOf(step: Step): Zone[] {
  const { corridor, targets, offsets } = step;
  const { reach } = spreadOf(step);
  return Array.from(targets, (target) => {
    const depth = depthIn(corridor, target + offsets.from);
    return depth < -GHOST_NODES * (targets[1] - targets[0]) ? "knocked" : depth < reach ? "near" : "safe";
  });
}

function spreadOf({ corridor, from, to }: Step): { deviation: number; meanMove: number; tail: number; reach: number } {
  const [deviation, meanMove] = [Math.sqrt(corridor.variance * (to - from)), corridor.drift * (to - from)];
  // A value that grows like exp(x) draws its weight from further out.
  const tail = (STEP_TAIL + deviation) * deviation;
  return { deviation, meanMove, tail, reach: tail + Math.abs(meanMove) };
}

/** The means of a first core over the paths that touch no barrier. `free` has those over all paths. */
function surviving(step: Step, core: Core, free: Core): Core {
  const [zones, data] = [zonesOf(step), free.data.slice()];
  for (let first = 0, end = 0; first < zones.length; first = end) {
    while (zones[end] === zones[first]) end++;
    if (zones[first] === "safe") continue;
    const rows = data.subarray(first * core.right, end * core.right).fill(0);
    if (zones[first] === "near") integrate(step, core, first, end, rows);
  }
  return { ...free, data };
}

/** One image's part of the surviving paths' density: a Gaussian that matters between two points of the corridor. */
interface Gaussian {
  readonly centre: number;
  readonly sign: number;
  /** A logarithm, since under a strong drift a huge factor meets a far tail. */
  readonly height: number;
  readonly start: number;
  readonly end: number;
}

function gaussiansOf(step: Step, row: number): Gaussian[] {
  const { corridor, targets, offsets } = step;
  const { deviation, meanMove, tail, reach } = spreadOf(step);
  const origin = targets[row] + offsets.from;
  return imagesOf(corridor, origin, reach).flatMap(({ position, sign }) => {
    const [centre, height] = [position + meanMove, (corridor.drift * (position - origin)) / corridor.variance];
    const half = Math.sqrt(tail ** 2 + 2 * height * deviation ** 2);
    const [start, end] = [Math.max(centre - half, corridor.lower), Math.min(centre + half, corridor.upper)];
    return start < end ? [{ centre, sign, height, start, end }] : [];
  });
}

/** Adds to `out` the means for rows `first` to `end`. The density ends in a kink, so Gauss's rule replaces the nodes. */
function integrate(step: Step, core: Core, first: number, end: number, out: Float64Array): void {
  const { axisGrid, offsets } = step;
  const gaussians = Array.from({ length: end - first }, (_, row) => gaussiansOf(step, first + row));
  const lowest = gaussians.flat().reduce((least, gaussian) => Math.min(least, gaussian.start), Infinity);
  const highest = gaussians.flat().reduce((most, gaussian) => Math.max(most, gaussian.end), -Infinity);
  if (!(lowest < highest)) return;

  const { deviation } = spreadOf(step);
  const shift = offsets.to;
  const panel = axisGrid.step / Math.ceil(axisGrid.step / (WIDEST_PANEL * deviation));
  const rule = gaussRule(lowest, highest, axisGrid.nodes[0] + shift, panel);
  const interpolation = axisGrid.toward(
    rule.points.map((point) => point - shift),
    0,
  );
  const values = applyKronecker([interpolation], { cores: [core] }).cores[0].data;
  const [rank, curvature, norm] = [core.right, 0.5 / deviation ** 2, deviation * Math.sqrt(2 * Math.PI)];
  const density = new Float64Array(rule.points.length);
  gaussians.forEach((own, row) => {
    density.fill(0);
    for (const { centre, sign, height, start, end } of own) {
      for (let at = rule.firstFrom(start); at < density.length && rule.points[at] < end; at++)
        density[at] += sign * Math.exp(height - curvature * (rule.points[at] - centre) ** 2);
    }
    for (let at = 0; at < density.length; at++) {
      if (density[at] === 0) continue;
      const mass = (density[at] * rule.weights[at]) / norm;
      for (let b = 0; b < rank; b++) out[row * rank + b] += mass * values[at * rank + b];
    }
  });
}

interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** The first point of the panel that holds a position. */
  readonly firstFrom: (position: number) => number;
}

/** Gauss's rule on an interval, in panels whose inner edges lie a whole number of widths from `anchor`. */
function gaussRule(lowest: number, highest: number, anchor: number, width: number): Rule {
  const panelOf = (position: number): number => Math.floor((position - anchor) / width);
  const [first, count] = [panelOf(lowest), panelOf(highest) - panelOf(lowest) + 1];
  const [points, weights] = [new Float64Array(GAUSS.length * count), new Float64Array(GAUSS.length * count)];
  for (let panel = 0, at = 0; panel < count; panel++) {
    const start = Math.max(anchor + (first + panel) * width, lowest);
    const length = Math.min(anchor + (first + panel + 1) * width, highest) - start;
    for (const { place, weight } of GAUSS) [points[at], weights[at++]] = [start + place * length, weight * length];
  }
  return { points, weights, firstFrom: (position) => GAUSS.length * (panelOf(position) - first) };
}

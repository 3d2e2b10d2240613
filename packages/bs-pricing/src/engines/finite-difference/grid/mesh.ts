import { type DyadicGrid, dyadicGrid, gridPoints } from "@fullgrid/qtt-operators";
import { fuse, quantize, type RoundOptions, type TensorTrain } from "@fullgrid/tt-core";
import type { Cell } from "../../../contract/event";
import type { Axis, Field } from "../../../field/field";
import { meanOver } from "../../../numerics/step-function";
import { LEAST_WEIGHT } from "../tuning";
import type { Box, Extent } from "./box";

export interface MeshAxis extends DyadicGrid, Pick<Extent, "ends" | "drift"> {
  /** How much each node counts in norms: the square root of the density of paths, over `growth`. */
  readonly weights: Float64Array;
  /** How far the value may have grown at each node. An unbounded value's far corner would else be all of its norm. */
  readonly growth: Float64Array;
}

/**
 * A grid in the log-spots. Values on it take two forms. Crosses and fields use plain values with one core per asset.
 * Linear systems use values times the weights, so that rounding spends no rank on unvisited corners.
 */
export interface Mesh {
  readonly axes: readonly MeshAxis[];
}

export function meshOf(box: Box, bits: readonly number[]): Mesh {
  return { axes: box.map((extent, asset) => axisOf(extent, bits[asset])) };
}

export function bitsOf(mesh: Mesh): number[] {
  return mesh.axes.map(({ bits }) => bits);
}

export function cellOf({ axes }: Mesh): Cell {
  return axes.map(({ step }, axis) => axes.map((_, asset) => (asset === axis ? step : 0)));
}

/** The spot at each node of an axis, `time` years from today. */
export function spotsOn(axis: MeshAxis, time: number): Float64Array {
  const offset = offsetAt(axis, time);
  return gridPoints(axis).map((node) => Math.exp(node + offset));
}

/** How far an axis has moved in the log-spot by a time. */
export function offsetAt({ drift }: MeshAxis, time: number): number {
  return meanOver(drift, 0, time) * time;
}

export function isMoving({ drift }: MeshAxis): boolean {
  return drift.values.some((speed) => speed !== 0);
}

/** Zero at an end whose value is given, and one at every other node. */
export function freeNodes({ bits, ends }: MeshAxis): Float64Array {
  const free = new Float64Array(2 ** bits).fill(1);
  if (ends[0] === "fixed") free[0] = 0;
  if (ends[1] === "fixed") free[free.length - 1] = 0;
  return free;
}

/** From plain values to weighted ones, both with one core per asset. */
export function toWeighted(mesh: Mesh, values: TensorTrain): TensorTrain {
  return scaleNodes(
    values,
    mesh.axes.map(({ weights }) => weights),
  );
}

/** The inverse of {@link toWeighted}. */
export function fromWeighted(mesh: Mesh, weighted: TensorTrain): TensorTrain {
  return unweighted(
    mesh.axes.map(({ weights }) => weights),
    weighted,
  );
}

/** From plain values with one core per asset, to weighted values on binary cores. */
export function toBinary(mesh: Mesh, values: TensorTrain, options: RoundOptions): TensorTrain {
  return quantize(toWeighted(mesh, values), options);
}

/** The inverse of {@link toBinary}. */
export function fromBinary(mesh: Mesh, binary: TensorTrain): TensorTrain {
  return fromWeighted(mesh, fuse(binary, bitsOf(mesh)));
}

/** The field of weighted values that have one core per asset, after one for `timeAxis` if there is one. */
export function fieldOf(mesh: Mesh, weighted: TensorTrain, timeAxis?: Axis): Field {
  const timeCore = timeAxis ? [new Float64Array(timeAxis.size).fill(1)] : [];
  const train = unweighted([...timeCore, ...mesh.axes.map(({ weights }) => weights)], weighted);
  return { ...plainField(mesh, train), ...(timeAxis && { timeAxis }) };
}

/** The field of today's plain values. */
export function plainField(mesh: Mesh, train: TensorTrain): Field {
  return {
    axes: fieldAxes(mesh),
    projection: mesh.axes.map((_, axis) => mesh.axes.map((_, asset) => Number(asset === axis))),
    train,
    cash: 0,
    shares: mesh.axes.map(() => 0),
  };
}

export function fieldAxes(mesh: Mesh): Axis[] {
  return mesh.axes.map(({ start, step, bits }) => ({ start, step, size: 2 ** bits }));
}

/** A train with one core per axis, times one factor for each node of each axis. */
export function scaleNodes({ cores }: TensorTrain, factors: readonly Float64Array[]): TensorTrain {
  return {
    cores: cores.map((core, axis) => {
      const [data, { left, size, right }] = [core.data.slice(), core];
      for (let row = 0; row < left * size; row++) {
        const factor = factors[axis][row % size];
        for (let at = row * right; at < (row + 1) * right; at++) data[at] *= factor;
      }
      return { ...core, data };
    }),
  };
}

function unweighted(weights: readonly Float64Array[], train: TensorTrain): TensorTrain {
  return scaleNodes(
    train,
    weights.map((vector) => vector.map((weight) => 1 / weight)),
  );
}

function axisOf(extent: Extent, bits: number): MeshAxis {
  const { ends, drift, centre, spread, powers } = extent;
  const grid = gridOn(extent, bits);
  const offsets = gridPoints(grid).map((node) => node - centre);
  const growth = offsets.map((offset) => (Math.exp(powers[0] * offset) + Math.exp(powers[1] * offset)) / 2);
  const weights = offsets.map(
    (offset, node) => Math.max(Math.exp(-((offset / spread) ** 2) / 4), LEAST_WEIGHT) / growth[node],
  );
  // A Neumann node stands for half a cell. That makes the operator symmetric there, which Galerkin solves rely on.
  if (ends[0] === "neumann") weights[0] *= Math.SQRT1_2;
  if (ends[1] === "neumann") weights[weights.length - 1] *= Math.SQRT1_2;
  return { ...grid, ends, drift, weights, growth };
}

/** An end that must be a node is one. If the other need not be, one more bit halves the spacing exactly. */
function gridOn({ lower, upper, ends, spread }: Extent, bits: number): DyadicGrid {
  if (spread === Infinity || !ends.includes("flat")) return dyadicGrid(bits, lower, upper, "closed");
  const grid = dyadicGrid(bits, lower, upper, "half-open");
  return ends[1] === "fixed" ? { ...grid, start: lower + grid.step } : grid;
}

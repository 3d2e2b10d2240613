import type { BandedStack, Mixture, TensorTrain } from "@fullgrid/tt-core";
import { sharesAbove, stepsOf } from "../asset/axis";
import { constantOn, type Grid } from "../step/grid";
import type { Parts } from "../step/states";
import type { Profile } from "./profile";

// "Every asset is above its level" has rank one, and so has "every asset is below". The least or the greatest of the
// assets is an integral of such tests, so these events need no cross.

/** The least or the greatest of `exp(x + logScales[axis])`. An axis with −∞ is left out. */
export interface Extreme {
  readonly kind: "min" | "max";
  readonly logScales: readonly number[];
}

/** Three Gauss-Legendre points to each two cells integrate a test over its level as accurately as the grid holds it. */
const PANEL = { cells: 2, points: [-Math.sqrt(0.6), 0, Math.sqrt(0.6)], weights: [5 / 18, 8 / 18, 5 / 18] };

/** A coefficient times the test of W ≥ level. */
interface Test {
  readonly level: number;
  readonly coefficient: number;
}

/** The terms whose sum is a profile's value. */
export function termsOf({ base, rises }: Profile, extreme: Extreme, grid: Grid, parts: Parts): Mixture[] {
  const shares = grid.axes.map(sharesAbove);
  const mixture = (train: TensorTrain, constant: number, all: readonly Test[]): Mixture[] => {
    const tests = all.filter(({ coefficient }) => coefficient !== 0);
    // The greatest is above a level unless every asset is below it.
    const isMin = extreme.kind === "min";
    const always = tests.reduce((sum, { coefficient }) => sum + (isMin ? 0 : coefficient), constant);
    const coefficients = [
      ...tests.map(({ coefficient }) => (isMin ? coefficient : -coefficient)),
      ...(always ? [always] : []),
    ];
    if (coefficients.length === 0) return [];
    const matrices = extreme.logScales.map((logScale, axis) => {
      if (logScale === -Infinity || tests.length === 0) return undefined;
      const above = tests.map(({ level }) => shares[axis](level > 0 ? Math.log(level) - logScale : -Infinity));
      return diagonals(isMin ? above : above.map((own) => own.map((share) => 1 - share)), coefficients.length);
    });
    return [{ train, coefficients, matrices }];
  };

  const { floor, tests } = layersOf({ base, rises }, extreme, grid);
  const jumps = rises.map(({ from, cash }) => ({ level: from, coefficient: cash }));
  return [
    ...mixture(constantOn(grid, 1), base.cash + floor, [...jumps, ...tests]),
    ...parts.flatMap((part, state) => {
      const own = rises.map(({ from, weights }) => ({ level: from, coefficient: weights[state] }));
      return part ? mixture(part, base.weights[state], own) : [];
    }),
  ];
}

/** The sloped part of a profile: its value at the lowest level on the grid, and a layer for each level above that. */
function layersOf(
  { base, rises }: Profile,
  { kind, logScales }: Extreme,
  grid: Grid,
): { floor: number; tests: Test[] } {
  const ramps = [base, ...rises].filter(({ slope }) => slope !== 0);
  if (ramps.length === 0) return { floor: 0, tests: [] };
  const axes = grid.axes.flatMap((own, axis) =>
    logScales[axis] === -Infinity ? [] : [{ levels: own.nodes.map((x) => x + logScales[axis]), steps: stepsOf(own) }],
  );
  const lowest = Math[kind](...axes.map(({ levels }) => levels[0]));
  const highest = Math[kind](...axes.map(({ levels }) => levels[levels.length - 1]));
  const panelAt = (at: number): number => {
    const steps = axes.map(({ levels, steps: own }) => {
      const node = levels.findIndex((level) => level > at);
      return node < 0 ? Infinity : Math.max(PANEL.cells * own[node], levels[0] - at);
    });
    return Math.min(...steps);
  };

  const tests: Test[] = [];
  let slope = 0;
  ramps.forEach((ramp, place) => {
    slope += ramp.slope;
    if (Math.abs(slope) < Number.EPSILON * 16 * Math.abs(ramp.slope)) return;
    const end = Math.min(Math.log(Math.max(ramps[place + 1]?.from ?? Infinity, 0)), highest);
    for (let from = Math.max(Math.log(Math.max(ramp.from, 0)), lowest); from < end;) {
      const width = Math.min(panelAt(from), end - from);
      PANEL.points.forEach((point, at) => {
        const level = Math.exp(from + (width * (1 + point)) / 2);
        tests.push({ level, coefficient: slope * level * width * PANEL.weights[at] });
      });
      from = width === end - from ? end : from + width;
    }
  });
  return { floor: ramps.reduce((sum, ramp) => sum + ramp.slope * Math.max(Math.exp(lowest) - ramp.from, 0), 0), tests };
}

/** Diagonal matrices, and identities after them up to a count. */
function diagonals(columns: readonly Float64Array[], count: number): BandedStack {
  const size = columns[0].length;
  const data = new Float64Array(size * count).fill(1);
  columns.forEach((column, term) => {
    for (let node = 0; node < size; node++) data[node * count + term] = column[node];
  });
  return { firsts: Int32Array.from(columns[0], (_, node) => node), widths: new Int32Array(size).fill(1), data };
}

import { matrix, type Matrix, solve } from "@fullgrid/tt-core/linalg";
import type { Box, End } from "../../../src/engines/finite-difference/grid/box";
import type { Mesh } from "../../../src/engines/finite-difference/grid/mesh";
import type { Market as AnyMarket } from "../../../src/market/market";
import { constantFunction } from "../../../src/numerics/step-function";

type Market = AnyMarket & { rate: number };

/** The market of Arenstein and Kastoryano (2026), cut to its first assets. */
export function paperMarket(assets: number): Market {
  const first = <T>(list: T[]) => list.slice(0, assets);
  const correlation = [
    [1, 0.4, 0.3, 0.2, 0.1],
    [0.4, 1, 0.2, 0.3, 0.4],
    [0.3, 0.2, 1, 0.1, 0.2],
    [0.2, 0.3, 0.1, 1, 0.3],
    [0.1, 0.4, 0.2, 0.3, 1],
  ];
  return {
    names: first(["A", "B", "C", "D", "E"]),
    spots: first([10, 11, 12, 13, 14]),
    vols: first([0.25, 0.15, 0.2, 0.1, 0.15]),
    dividends: first([0, 0, 0, 0, 0]),
    rate: 0.05,
    correlation: first(correlation).map(first),
  };
}

export function boxAround({ spots }: Market, ends: readonly [End, End], spread = Infinity): Box {
  const drift = constantFunction(0);
  return spots.map(Math.log).map((centre) => {
    return { lower: centre - 0.5, upper: centre + 0.6, ends, drift, centre, spread, powers: [0, 0], spacing: 0.1 };
  });
}

/** Every multi-index of a mesh, in dense order. */
export function nodesOf({ axes }: Mesh): number[][] {
  return axes.reduce<number[][]>(
    (heads, { bits }) => heads.flatMap((head) => Array.from({ length: 2 ** bits }, (_, node) => [...head, node])),
    [[]],
  );
}

export function isGiven({ axes }: Mesh, node: readonly number[]): boolean {
  return axes.some(({ bits, ends }, k) => ends[[0, 2 ** bits - 1].indexOf(node[k])] === "fixed");
}

export function weightAt({ axes }: Mesh, node: readonly number[]): number {
  return axes.reduce((product, { weights }, k) => product * weights[node[k]], 1);
}

/** The textbook stencil for constant vols, node by node, on plain values. The rows of given nodes are zero. */
export function denseGenerator(mesh: Mesh, { vols, rate, dividends, correlation }: Market): Matrix {
  const nodes = nodesOf(mesh);
  const dense = matrix(nodes.length, nodes.length);
  const placeOf = (node: number[]) =>
    mesh.axes.reduce((place, { bits, ends }, k) => {
      const last = 2 ** bits - 1;
      const [below, above] = ends.map((end) => Number(end === "neumann"));
      return place * 2 ** bits + (node[k] < 0 ? below : node[k] > last ? last - above : node[k]);
    }, 0);
  nodes.forEach((node, row) => {
    if (isGiven(mesh, node)) return;
    const add = (value: number, ...moves: [axis: number, by: number][]) => {
      const column = placeOf(moves.reduce((moved, [axis, by]) => moved.with(axis, moved[axis] + by), node));
      dense.data[row * nodes.length + column] += value;
    };
    add(-rate);
    mesh.axes.forEach(({ step }, i) => {
      const vol = vols[i] as number;
      add(-((vol / step) ** 2));
      for (const by of [-1, 1]) {
        add((vol / step) ** 2 / 2 + (by * (rate - dividends[i] - vol ** 2 / 2)) / (2 * step), [i, by]);
        for (let j = 0; j < i; j++) {
          const mixed = (correlation[i][j] * vol * (vols[j] as number)) / (4 * step * mesh.axes[j].step);
          for (const across of [-1, 1]) add(by * across * mixed, [i, by], [j, across]);
        }
      }
    });
  });
  return dense;
}

/** Solves (I − weight · L) v = rhs. */
export function denseStep({ rows, data }: Matrix, weight: number, rhs: ArrayLike<number>): number[] {
  const implicit = data.map((entry, at) => Number(at % (rows + 1) === 0) - weight * entry);
  return [...solve(matrix(rows, rows, implicit), matrix(rows, 1, rhs)).data];
}

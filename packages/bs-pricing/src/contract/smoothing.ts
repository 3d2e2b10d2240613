import type { Cell } from "./event";

// Kinks and jumps are averaged against the cardinal function of six-point Lagrange interpolation. Its first five
// moments vanish, and so does its spectrum at the grid's aliases, so a sum over nodes stays sixth-order accurate
// wherever the kink falls (the idea is that of Kreiss, Thomée and Widlund, 1970).
export const REACH = 3;

/** Coefficients, lowest power first, of the kernel on [piece, piece + 1] in the distance from `piece + 1`. */
function kernelPiece(piece: number): number[] {
  let product = [1];
  for (let node = piece - REACH + 1; node <= piece + REACH; node++) {
    if (node === 0) continue;
    const [constant, slope] = [(node - piece - 1) / node, 1 / node];
    product = [...product, 0].map((term, power, terms) => constant * term + slope * (terms[power - 1] ?? 0));
  }
  return product;
}

/** Integrates a piecewise polynomial inward from the end of its support. */
function integrateInward(pieces: readonly (readonly number[])[]): number[][] {
  let carried = 0;
  return pieces
    .toReversed()
    .map((piece) => {
      const integral = [carried, ...piece.map((term, power) => term / (power + 1))];
      carried = integral.reduce((sum, term) => sum + term);
      return integral;
    })
    .reverse();
}

const TERMS = 2 * REACH + 2;
const kernelPieces = Array.from({ length: REACH }, (_, piece) => kernelPiece(piece));
const tailPieces = integrateInward(kernelPieces);
const KERNEL = Float64Array.from(kernelPieces.flatMap((piece) => [...piece, 0, 0]));
const TAIL = Float64Array.from(tailPieces.flatMap((piece) => [...piece, 0]));
const EXCESS = Float64Array.from(integrateInward(tailPieces).flat());

function evaluate(table: Float64Array, distance: number): number {
  const piece = distance | 0;
  const x = piece + 1 - distance;
  let value = 0;
  for (let at = (piece + 1) * TERMS - 1; at >= piece * TERMS; at--) value = value * x + table[at];
  return value;
}

/** The kernel itself, at an offset in steps. */
export function kernelAt(offset: number): number {
  const distance = Math.abs(offset);
  return distance < REACH ? evaluate(KERNEL, distance) : 0;
}

/**
 * max(a − b, 0) for a, b ≥ 0, averaged over a cell across which ln(a / b) changes by `width`.
 * (a − b)/√(ab) stands in for that logarithm: any smooth stand-in keeps the order, and this one is cheap.
 */
export function excess(a: number, b: number, width: number): number {
  const gap = a - b;
  const exact = gap > 0 ? gap : 0;
  const squaredScale = width * width * a * b;
  if (!(gap * gap < REACH * REACH * squaredScale)) return exact;
  const scale = Math.sqrt(squaredScale);
  const distance = Math.abs(gap) / scale;
  return distance < REACH ? exact + scale * evaluate(EXCESS, distance) : exact;
}

/** max(x, 0), averaged over a cell of the given positive width. */
export function rampUp(x: number, width: number): number {
  const distance = Math.abs(x) / width;
  return (x > 0 ? x : 0) + (distance < REACH ? width * evaluate(EXCESS, distance) : 0);
}

/** The indicator of x > 0, averaged over a cell of the given positive width. */
export function stepUp(x: number, width: number): number {
  const distance = Math.abs(x) / width;
  const tail = distance < REACH ? evaluate(TAIL, distance) : 0;
  return x > 0 ? 1 - tail : tail;
}

/** The factor on a spot beyond which averaging over a cell of this width has no effect. */
export function reachOf(width: number): number {
  return Math.exp(REACH * width);
}

/** How far a function with the given gradient in the log-spots moves over one cell, on the axis that moves it most. */
export function widthAlong(cell: Cell, gradient: (asset: number) => number): number {
  return Math.max(
    0,
    ...cell.map((axis) => Math.abs(axis.reduce((sum, move, asset) => sum + move * gradient(asset), 0))),
  );
}

/** The same for the log-ratio of two assets. One that is not in the cell stands still. */
export function widthBetween(cell: Cell, first: number, second: number): number {
  let width = 0;
  for (const axis of cell) width = Math.max(width, Math.abs((axis[first] ?? 0) - (axis[second] ?? 0)));
  return width;
}

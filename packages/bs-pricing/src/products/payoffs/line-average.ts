import type { PointFunction, Points } from "../../contract/event";
import { kernelAt, REACH } from "../../contract/smoothing";

/** How finely a line is searched. */
export interface Search {
  /** Each step of the line starts as so many pieces. With one, a line that looks smooth at its nodes is left alone. */
  readonly parts: number;
  /** The error that a piece may leave, as a share of the function's range along the line. */
  readonly accuracy: number;
}

/** It vanishes on all that the kernel leaves unchanged. */
const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];
/** Two equal jumps on either side of a point cancel in the sixth difference, but not in this one. */
const FIFTH_DIFFERENCE = [-1, 4, -5, 0, 5, -4, 1];
/** Shares of the function's range along the line. */
const SMOOTH = { sixth: 1e-4, fifth: 1e-2 };
const ROUNDOFF = 1e-13;
/** Enough to locate several jumps. It bounds the work on a function that is rough all over. */
const MOST_SPLITS = 128;

/** A piece of one point's line, with the function at its ends and its middle. */
interface Piece {
  readonly point: number;
  readonly start: number;
  readonly first: number;
  readonly middle: number;
  readonly last: number;
}

/** One batch of lines, and their sums so far. */
interface Lines {
  readonly exact: PointFunction;
  readonly step: readonly number[];
  readonly points: Points;
  readonly allowed: Float64Array;
  readonly sums: Float64Array;
}

/**
 * A function averaged against the smoothing kernel, along a move in the log-spots. Pieces of the line that hold a kink
 * or a jump are halved until it is located.
 */
export function alongLine(exact: PointFunction, step: readonly number[], { parts, accuracy }: Search): PointFunction {
  return (points, out) => {
    const lines = { exact, step, points, allowed: new Float64Array(points.count), sums: out };
    const all = new Int32Array(points.count).map((_, point) => point);
    const nodes = SIXTH_DIFFERENCE.map((_, node) => valuesAt(lines, all, node - REACH));
    const rough = all.filter((point) => {
      let [sixth, fifth, least, most] = [0, 0, Infinity, -Infinity];
      for (let node = 0; node < nodes.length; node++) {
        const value = nodes[node][point];
        sixth += SIXTH_DIFFERENCE[node] * value;
        fifth += FIFTH_DIFFERENCE[node] * value;
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      const noise = ROUNDOFF * Math.max(most, -least);
      const roughness = Math.max((Math.abs(sixth) - noise) / SMOOTH.sixth, (Math.abs(fifth) - noise) / SMOOTH.fifth);
      const smooth = parts === 1 && roughness <= most - least;
      lines.allowed[point] = accuracy * (most - least) + noise;
      out[point] = smooth ? nodes[REACH][point] : 0;
      return !smooth;
    });
    if (rough.length > 0) integrate(lines, firstPieces(lines, rough, nodes, parts), 1 / parts);
  };
}

/** The function at one offset along some of the lines. */
function valuesAt({ exact, step, points }: Lines, chosen: Int32Array, offset: number): Float64Array {
  const spots = points.spots.map((column, asset) => {
    const [factor, moved] = [Math.exp(offset * step[asset]), new Float64Array(chosen.length)];
    for (let at = 0; at < moved.length; at++) moved[at] = factor * column[chosen[at]];
    return moved;
  });
  const values = new Float64Array(chosen.length);
  exact({ count: chosen.length, spots }, values);
  return values;
}

function firstPieces(lines: Lines, rough: Int32Array, nodes: readonly Float64Array[], parts: number): Piece[] {
  const samples = Array.from({ length: 4 * REACH * parts + 1 }, (_, sample) =>
    sample % (2 * parts) === 0
      ? new Float64Array(rough).map((point) => nodes[sample / (2 * parts)][point])
      : valuesAt(lines, rough, sample / (2 * parts) - REACH),
  );
  const pieces: Piece[] = [];
  for (let part = 0; part < 2 * REACH * parts; part++) {
    const [firsts, middles, lasts] = samples.slice(2 * part);
    for (let at = 0; at < rough.length; at++) {
      const piece = {
        point: rough[at],
        start: part / parts - REACH,
        first: firsts[at],
        middle: middles[at],
        last: lasts[at],
      };
      settle(lines, piece, 1 / parts, pieces);
    }
  }
  return pieces;
}

/** Sums a piece that is flat, and puts any other among the `open` ones. */
function settle(lines: Lines, piece: Piece, length: number, open: Piece[]): void {
  const { point, first, middle, last } = piece;
  const rise = Math.abs(middle - first) + Math.abs(last - middle);
  if (rise * length > 4 * lines.allowed[point]) open.push(piece);
  else addBoole(lines, piece, length, (first + middle) / 2, (middle + last) / 2);
}

/** Sums each piece of the given length, or its halves if a third difference is large. */
function integrate(lines: Lines, whole: Piece[], longest: number): void {
  const splits = new Uint8Array(lines.allowed.length);
  for (let [pieces, length] = [whole, longest]; pieces.length > 0; length /= 2) {
    const [quarters, halves] = [quarterValues(lines, pieces, length), new Array<Piece>()];
    for (let place = 0; place < pieces.length; place++) {
      const { point, start, first, middle, last } = pieces[place];
      const early = quarters[2 * place];
      const late = quarters[2 * place + 1];
      const third = Math.max(
        Math.abs(late - first - 3 * (middle - early)),
        Math.abs(last - early - 3 * (late - middle)),
      );
      if (third * length <= 4 * lines.allowed[point] || splits[point] >= MOST_SPLITS) {
        addBoole(lines, pieces[place], length, early, late);
        continue;
      }
      splits[point]++;
      settle(lines, { point, start, first, middle: early, last: middle }, length / 2, halves);
      settle(lines, { point, start: start + length / 2, first: middle, middle: late, last }, length / 2, halves);
    }
    pieces = halves;
  }
}

/** The function a quarter and three quarters of the way along each piece. */
function quarterValues({ exact, step, points }: Lines, pieces: readonly Piece[], length: number): Float64Array {
  const count = 2 * pieces.length;
  const spots = points.spots.map((column, asset) => {
    const [moved, onward] = [new Float64Array(count), Math.exp((step[asset] * length) / 2)];
    for (let place = 0; place < pieces.length; place++) {
      const { point, start } = pieces[place];
      moved[2 * place] = column[point] * Math.exp((start + length / 4) * step[asset]);
      moved[2 * place + 1] = moved[2 * place] * onward;
    }
    return moved;
  });
  const values = new Float64Array(count);
  exact({ count, spots }, values);
  return values;
}

function addBoole({ sums }: Lines, piece: Piece, length: number, early: number, late: number): void {
  const { point, start, first, middle, last } = piece;
  if (first === 0 && middle === 0 && last === 0 && early === 0 && late === 0) return;
  const ends = kernelAt(start) * first + kernelAt(start + length) * last;
  const quarters = kernelAt(start + length / 4) * early + kernelAt(start + (3 * length) / 4) * late;
  sums[point] += (length / 90) * (7 * ends + 32 * quarters + 12 * kernelAt(start + length / 2) * middle);
}

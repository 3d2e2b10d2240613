import type { Points } from "./event";

/** One scenario as a batch. */
export function onePoint(spots: readonly number[]): Points {
  return { count: 1, spots: spots.map((spot) => Float64Array.of(spot)) };
}

/** Scenarios, one row each, as a batch. */
export function pointsOf(rows: readonly (readonly number[])[]): Points {
  return { count: rows.length, spots: rows[0].map((_, asset) => Float64Array.from(rows, (row) => row[asset])) };
}

/** A copy of the chosen points. */
export function pickPoints({ spots }: Points, chosen: ArrayLike<number>): Points {
  const pick = (column: Float64Array): Float64Array => {
    const picked = new Float64Array(chosen.length);
    for (let place = 0; place < chosen.length; place++) picked[place] = column[chosen[place]];
    return picked;
  };
  return { count: chosen.length, spots: spots.map(pick) };
}

/** Visits a batch in blocks of at most `size` points, which share its memory. */
export function forEachBlock(points: Points, size: number, visit: (block: Points, start: number) => void): void {
  const even = Math.ceil(points.count / Math.ceil(points.count / size));
  for (let start = 0; start < points.count; start += even) {
    const end = Math.min(start + even, points.count);
    visit({ count: end - start, spots: points.spots.map((column) => column.subarray(start, end)) }, start);
  }
}

/** The indices below `count` that pass a test. */
export function indicesWhere(count: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) if (test(index)) indices.push(index);
  return indices;
}

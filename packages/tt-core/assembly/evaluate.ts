// Evaluates a train at many points. Each point carries a row vector from core to core. Points that share an index
// share a slice of the core, so they are brought together and advanced by one matrix product.
import { ASSIGN, gemm } from "./gemm";
import { at, copy, dot, integer, set, setInteger } from "./vector";

/** Rows gathered for one product: few enough to stay in the cache. */
const BATCH = 128;

/** Lists the points by index, in a counting sort. Those with index i end at order[ends[i]]. */
function sortByIndex(count: i32, indices: usize, size: i32, order: usize, ends: usize): void {
  memory.fill(ends, 0, (size as usize) << 2);
  for (let point = 0; point < count; point++) {
    const index = integer(indices, point);
    setInteger(ends, index, integer(ends, index) + 1);
  }
  for (let index = 0, start = 0; index < size; index++) {
    const members = integer(ends, index);
    setInteger(ends, index, start);
    start += members;
  }
  for (let point = 0; point < count; point++) {
    const index = integer(indices, point);
    setInteger(order, integer(ends, index), point);
    setInteger(ends, index, integer(ends, index) + 1);
  }
}

/**
 * Multiplies each point's vector, which is row rows[point] of `from`, by its slice of the core. Leaves the product in
 * `to` and its row in `rows`. Needs 128·left + count + size entries of work.
 */
export function advancePoints(
  count: i32,
  indices: usize,
  rows: usize,
  from: usize,
  to: usize,
  core: usize,
  left: i32,
  size: i32,
  right: i32,
  work: usize,
): void {
  const order = at(work, BATCH * left);
  const ends = at(order, count);
  sortByIndex(count, indices, size, order, ends);
  for (let index = 0, done = 0; index < size; index++) {
    while (done < integer(ends, index)) {
      const batch = min(BATCH, integer(ends, index) - done);
      for (let i = 0; i < batch; i++) {
        const point = integer(order, done + i);
        copy(left, at(from, integer(rows, point) * left), at(work, i * left));
        setInteger(rows, point, done + i);
      }
      gemm(
        batch,
        right,
        left,
        ASSIGN,
        work,
        left,
        1,
        at(core, index * right),
        size * right,
        1,
        at(to, done * right),
        right,
      );
      done += batch;
    }
  }
}

/** values[point] is the product of row rows[point] of `from` and row indices[point] of `last`. */
export function finishPoints(
  count: i32,
  indices: usize,
  rows: usize,
  from: usize,
  last: usize,
  rank: i32,
  values: usize,
): void {
  for (let point = 0; point < count; point++) {
    set(values, point, dot(rank, at(from, integer(rows, point) * rank), at(last, integer(indices, point) * rank)));
  }
}

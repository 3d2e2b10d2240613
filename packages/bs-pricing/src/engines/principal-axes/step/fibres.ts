import type { Scratch } from "@fullgrid/tt-core/linalg";
import type { FibreFunction } from "@fullgrid/tt-cross";
import type { Transition } from "../../../contract/event";
import { type DateGrid, scaleByFactors } from "../grid/date-grid";
import { BATCH_ENTRIES } from "../tuning";

/**
 * One state's value before an event, on whole fibres. The cross's inputs are the states after it: none at maturity.
 */
export function fibresOf(
  grid: DateGrid,
  transition: Transition,
  state: number,
  states: number,
  scratch: Scratch,
): FibreFunction {
  const assets = grid.centres.length;
  return ({ outer, mode, size, inner, inputs }, out) => {
    const outerSpots = grid.centres.map((centre, asset) =>
      scaleByFactors(grid, asset, outer.modes, outer.indices, new Float64Array(outer.count).fill(centre)),
    );
    const innerSpots = grid.centres.map((_, asset) =>
      scaleByFactors(grid, asset, inner.modes, inner.indices, new Float64Array(inner.count).fill(1)),
    );
    const rows = outer.count * size;
    const batchRows = Math.min(rows, Math.ceil(BATCH_ENTRIES / (assets + 4) / inner.count));
    const spots = grid.centres.map((_, asset) => scratch(batchRows * inner.count, asset));
    const nothing =
      inputs.length > 0 ? [] : new Array<Float64Array>(states).fill(new Float64Array(batchRows * inner.count));
    for (let first = 0; first < rows; first += batchRows) {
      const end = Math.min(first + batchRows, rows);
      for (let asset = 0; asset < assets; asset++) {
        multiplyOut(outerSpots[asset], grid.factors[mode][asset], innerSpots[asset], first, end, spots[asset]);
      }
      const [from, to] = [first * inner.count, end * inner.count];
      const after = inputs.length > 0 ? inputs.map((values) => values.subarray(from, to)) : nothing;
      transition({ count: to - from, spots }, after, state, out.subarray(from, to));
    }
  };
}

/** Rows `first` to `end` of the outer product (outer·middle) × inner. */
function multiplyOut(
  outer: Float64Array,
  middle: Float64Array,
  inner: Float64Array,
  first: number,
  end: number,
  out: Float64Array,
): void {
  const size = middle.length;
  const count = inner.length;
  for (let pivot = Math.floor(first / size), at = 0; pivot * size < end; pivot++) {
    const own = outer[pivot];
    const stop = Math.min(size, end - pivot * size);
    let node = Math.max(0, first - pivot * size);
    // The last core of a sweep has one inner point, and often the longest axis.
    if (count === 1) for (const factor = own * inner[0]; node < stop; node++) out[at++] = factor * middle[node];
    for (; node < stop; node++) {
      const factor = own * middle[node];
      for (let point = 0; point < count; point++) out[at++] = factor * inner[point];
    }
  }
}

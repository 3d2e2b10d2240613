import { type Dimension, extentOf, snap } from "./dimensions";
import type { SurfaceReader } from "./surface-reader";
import type { View } from "./view";

/** A view that has both axes. */
export type MapView = View & { readonly across: number; readonly up: number };

/** A quantity at the centres of `size` × `size` cells, in rows from the bottom. */
export interface Slice {
  readonly size: number;
  readonly values: Float64Array;
  /** 1 where the holder should exercise. */
  readonly exercise: Uint8Array;
}

/** How long sampling may keep the page from answering the pointer. */
const MILLISECONDS_A_TURN = 30;

function centres(dimension: Dimension, size: number): Float64Array {
  const [lower, upper] = extentOf(dimension);
  return Float64Array.from({ length: size }, (_, at) => snap(dimension, lower + ((at + 0.5) / size) * (upper - lower)));
}

/** Equal for views with the same slice, as when only the marker has moved. */
export function sliceKey({ scenario, ...choices }: MapView): string {
  return JSON.stringify([choices, scenario.with(choices.across, 0).with(choices.up, 0)]);
}

/** Samples a slice row by row, and gives up once it is no longer wanted. */
export async function sampleSlice(
  reader: SurfaceReader,
  view: MapView,
  size: number,
  isWanted: () => boolean,
): Promise<Slice | undefined> {
  const slice = { size, values: new Float64Array(size * size), exercise: new Uint8Array(size * size) };
  const spots = centres(reader.dimensions[view.across], size);
  let turnStart = performance.now();
  for (const [row, height] of centres(reader.dimensions[view.up], size).entries()) {
    const through = view.scenario.with(view.up, height);
    const { values, exercise } = reader.along({ through, asset: view.across, spots }, view);
    slice.values.set(values, row * size);
    if (exercise) slice.exercise.set(exercise, row * size);
    if (performance.now() - turnStart < MILLISECONDS_A_TURN) continue;
    await new Promise((resolve) => setTimeout(resolve));
    if (!isWanted()) return undefined;
    turnStart = performance.now();
  }
  return slice;
}

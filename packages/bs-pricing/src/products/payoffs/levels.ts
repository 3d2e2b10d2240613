import { createRandom } from "@fullgrid/tt-core";
import type { Cell, PointFunction } from "../../contract/event";
import { reachOf, stepUp, widthAlong } from "../../contract/smoothing";

/** What sampling shows of a function's jumps. */
export interface Jumps {
  /** Ascending, for each asset: the spots at which it jumps whatever the others are. Absent unless all jumps are such. */
  readonly levels?: Levels;
  /** Whether it jumps, and changes nowhere else. */
  readonly flatBetween: boolean;
}

type Levels = readonly (readonly number[])[];

const CHORDS = 512;
const HALVINGS = 38;
/** Spots closer than this share are the same. It is well above what the halvings leave. */
const SAME = 1e-9;
/** A chord holds a jump if this share of its change is left after the halvings. */
const JUMP = 1e-4;
/** A point near a level of every asset takes two calls for each, multiplied together. */
const MOST_ASSETS = 8;
/** So few of the jumps may be seen only once, and still be taken for levels. */
const STRAY = 0.05;

/** Finds jumps by halving random chords along each asset. */
export function jumpsOf(exact: PointFunction, today: readonly number[]): Jumps {
  const found = today.map((_, asset) => jumpsAlong(exact, today, asset));
  const groups = found.map(({ places }) => grouped(places));
  const strays = groups.flat().filter((group) => group.length === 1).length;
  const assets = groups.filter((own) => own.length > 0).length;
  const flatBetween = assets > 0 && found.every(({ flat }) => flat);
  if (assets === 0 || assets > MOST_ASSETS || strays > STRAY * groups.flat(2).length) return { flatBetween };
  return { levels: groups.map((own) => own.map(([level]) => level)), flatBetween };
}

/** The function with its jump at each level averaged over a cell, as the built-in contracts average theirs. */
export function acrossLevels(exact: PointFunction, ofAssets: Levels, cell: Cell): PointFunction {
  return ofAssets.reduce((inner, levels, asset) => {
    const width = widthAlong(cell, (other) => Number(other === asset));
    return levels.length > 0 && width > 0 ? acrossOwn(inner, asset, levels, width) : inner;
  }, exact);
}

/** Each stretch between levels gives its value at the nearest spot, by the share of the cell that lies in it. */
function acrossOwn(inner: PointFunction, asset: number, levels: readonly number[], width: number): PointFunction {
  const reach = reachOf(width);
  const shareAbove = (spot: number, level: number): number =>
    spot > level * reach ? 1 : spot < level / reach ? 0 : stepUp(Math.log(spot / level), width);
  return ({ count, spots }, out) => {
    out.fill(0, 0, count);
    const [chosen, shares] = [new Int32Array(count), new Float64Array(count)];
    for (let stretch = 0; stretch <= levels.length; stretch++) {
      const [low, high] = [levels[stretch - 1] ?? 0, levels[stretch] ?? Infinity];
      let size = 0;
      for (let point = 0; point < count; point++) {
        shares[size] = shareAbove(spots[asset][point], low) - shareAbove(spots[asset][point], high);
        if (shares[size] !== 0) chosen[size++] = point;
      }
      if (size === 0) continue;
      const moved = spots.map((column) => picked(column, chosen, size));
      const [own, values] = [moved[asset], new Float64Array(size)];
      for (let at = 0; at < size; at++) own[at] = Math.min(Math.max(own[at], low * (1 + SAME)), high * (1 - SAME));
      inner({ count: size, spots: moved }, values);
      for (let at = 0; at < size; at++) out[chosen[at]] += shares[at] * values[at];
    }
  };
}

function picked(column: Float64Array, chosen: Int32Array, size: number): Float64Array {
  const values = new Float64Array(size);
  for (let at = 0; at < size; at++) values[at] = column[chosen[at]];
  return values;
}

/** Where chords along one asset hold a jump, and whether all the others hold no change. */
function jumpsAlong(
  exact: PointFunction,
  today: readonly number[],
  asset: number,
): { places: number[]; flat: boolean } {
  const random = createRandom(asset + 1);
  const signed = (): number => 2 * random() - 1;
  const reaches = Float64Array.from({ length: CHORDS }, () => 2 * 0.01 ** random());
  // A move that the assets share reaches the corners where all are high, or all low.
  const shared = reaches.map((reach) => reach * signed());
  const spots: Float64Array[] = today.map((spot) =>
    reaches.map((reach, chord) => spot * Math.exp(shared[chord] + (reach * signed()) / 2)),
  );
  const valuesAt = (own: Float64Array): Float64Array => {
    const values = new Float64Array(CHORDS);
    exact({ count: CHORDS, spots: spots.with(asset, own) }, values);
    return values;
  };
  const ends = [-1, 1].map((side) =>
    spots[asset].map((spot, chord) => spot * Math.exp(side * 1.5 * reaches[chord] * random())),
  );
  const values = ends.map(valuesAt);
  const changes = (): Float64Array => values[1].map((value, chord) => Math.abs(value - values[0][chord]));
  const whole = changes();
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middles = ends[0].map((low, chord) => Math.sqrt(low * ends[1][chord]));
    valuesAt(middles).forEach((value, chord) => {
      const quieter = Math.abs(value - values[0][chord]) < Math.abs(value - values[1][chord]) ? 0 : 1;
      [ends[quieter][chord], values[quieter][chord]] = [middles[chord], value];
    });
  }
  const left = changes();
  const roundoff = 1e-9 * Math.max(...whole);
  const jumps = (chord: number): boolean => left[chord] > JUMP * whole[chord] + roundoff;
  return {
    places: [...ends[0]].filter((_, chord) => jumps(chord)),
    flat: whole.every((change, chord) => change === 0 || jumps(chord)),
  };
}

function grouped(places: readonly number[]): number[][] {
  const groups: number[][] = [];
  for (const place of places.toSorted((a, b) => a - b)) {
    const last = groups.at(-1);
    if (last && place < last[0] * (1 + SAME / 2)) last.push(place);
    else groups.push([place]);
  }
  return groups;
}

import type { BandedStack } from "@fullgrid/tt-core";

/** The transposes of a stack's matrices, which have so many columns. */
export function transposed({ firsts, widths, data }: BandedStack, terms: number, columns: number): BandedStack {
  const [lows, highs] = [new Int32Array(columns).fill(firsts.length), new Int32Array(columns)];
  firsts.forEach((first, row) => {
    for (let column = first; column < first + widths[row]; column++) {
      lows[column] = Math.min(lows[column], row);
      highs[column] = row + 1;
    }
  });
  const heights = highs.map((high, column) => Math.max(high - lows[column], 0));
  const starts = new Int32Array(columns + 1);
  heights.forEach((height, column) => (starts[column + 1] = starts[column] + terms * height));
  const out = new Float64Array(starts[columns]);
  for (let row = 0, at = 0; row < firsts.length; row++) {
    for (let term = 0; term < terms; term++) {
      for (let column = firsts[row]; column < firsts[row] + widths[row]; column++) {
        out[starts[column] + term * heights[column] + row - lows[column]] = data[at++];
      }
    }
  }
  return { firsts: lows, widths: heights, data: out };
}

/** `moved − base`, in the bands of `base`. What a slight move takes beyond them is of the second order. */
export function differenceOf(moved: BandedStack, base: BandedStack, terms: number): BandedStack {
  const data = new Float64Array(base.data.length);
  for (let row = 0, at = 0, from = 0; row < base.firsts.length; from += terms * moved.widths[row++]) {
    const [width, offset] = [moved.widths[row], base.firsts[row] - moved.firsts[row]];
    for (let term = 0; term < terms; term++) {
      for (let place = offset; place < offset + base.widths[row]; place++, at++) {
        data[at] = (place >= 0 && place < width ? moved.data[from + term * width + place] : 0) - base.data[at];
      }
    }
  }
  return { ...base, data };
}

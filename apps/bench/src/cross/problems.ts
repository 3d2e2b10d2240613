import type { BlackBox } from "@fullgrid/tt-cross";

export interface Problem {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly tolerance: number;
  readonly f: BlackBox;
}

/** `outer` of a sum with one term per mode. It costs so little that the time measured is the cross's own. */
function ofSum(
  [modes, size]: readonly [number, number],
  term: (index: number, mode: number) => number,
  outer: (sum: number) => number,
): Pick<Problem, "sizes" | "f"> {
  const terms = Float64Array.from({ length: modes * size }, (_, at) => term(at % size, Math.floor(at / size)));
  const f: BlackBox = (indices, count) => {
    const values = new Float64Array(count);
    for (let point = 0; point < count; point++) {
      let sum = 0;
      for (let mode = 0; mode < modes; mode++) sum += terms[mode * size + indices[point * modes + mode]];
      values[point] = outer(sum);
    }
    return values;
  };
  return { sizes: Array<number>(modes).fill(size), f };
}

const bitValue = (bit: number, mode: number): number => bit / 2 ** (mode + 1);

export const PROBLEMS: readonly Problem[] = [
  {
    name: "1/(1 + Σx), 32¹⁰",
    tolerance: 1e-10,
    ...ofSum(
      [10, 32],
      (i) => i / 31,
      (sum) => 1 / (1 + sum),
    ),
  },
  {
    name: "√(0.1 + Σx²), 20⁶",
    tolerance: 1e-8,
    ...ofSum(
      [6, 20],
      (i) => (i / 19) ** 2,
      (sum) => Math.sqrt(0.1 + sum),
    ),
  },
  { name: "cos Σx, 16¹⁰⁰", tolerance: 1e-10, ...ofSum([100, 16], (i) => i / 15, Math.cos) },
  { name: "1/(0.001 + x), 40 bits", tolerance: 1e-10, ...ofSum([40, 2], bitValue, (x) => 1 / (0.001 + x)) },
  { name: "⌊7.3x⌋, 30 bits", tolerance: 1e-10, ...ofSum([30, 2], bitValue, (x) => Math.floor(7.3 * x)) },
];

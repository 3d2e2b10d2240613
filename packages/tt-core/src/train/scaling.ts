// A product of a thousand cores can leave the range of a double on its way to an ordinary result. So every sweep keeps
// what it carries near 1 and counts the powers of two that it takes out, which costs no precision.
import type { Core } from "../types";

/** The exponent up to which one core is trusted to hold a train's whole scale. */
const SAFE_EXPONENT = 960;

/** Scales `data` in place, so that its largest magnitude is near 1. Returns the exponent of the power taken out. */
export function extractExponent(data: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < data.length; at++) if (Math.abs(data[at]) > largest) largest = Math.abs(data[at]);
  if (largest === 0 || largest === Infinity) return 0;
  const exponent = Math.max(-1020, Math.min(1020, Math.round(Math.log2(largest))));
  if (Math.abs(exponent) < 8) return 0;
  const factor = 2 ** -exponent;
  for (let at = 0; at < data.length; at++) data[at] *= factor;
  return exponent;
}

/** value · 2^exponent, even where the power alone would overflow. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return value === 0 ? 0 : value * 2 ** half * 2 ** (exponent - half);
}

export function scaleCore(core: Core, factor: number): Core {
  const data = new Float64Array(core.data.length);
  for (let at = 0; at < data.length; at++) data[at] = factor * core.data[at];
  return { left: core.left, size: core.size, right: core.right, data };
}

function fitsInOneCore(exponent: number): boolean {
  return Math.abs(exponent) <= SAFE_EXPONENT;
}

/** Multiplies a train by 2^exponent: at core `place` if it can hold that much, or else evenly over all cores. */
export function restoreExponent(cores: readonly Core[], exponent: number, place: number): Core[] {
  const share = fitsInOneCore(exponent) ? 0 : Math.trunc(exponent / cores.length);
  return cores.map((core, k) => {
    const power = k === place ? exponent - share * (cores.length - 1) : share;
    if (power === 0) return core;
    return fitsInOneCore(power)
      ? scaleCore(core, 2 ** power)
      : { ...core, data: core.data.map((value) => timesPowerOfTwo(value, power)) };
  });
}

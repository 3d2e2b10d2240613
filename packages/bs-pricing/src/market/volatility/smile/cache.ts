import type { SealedFit } from "./saved";
import { CACHE_SIZE } from "./tuning";

/** About the characters that a local vol takes as text, which puts it in the units of a key. */
const VOL_SIZE = 10;

// A map keeps its order of insertion, so its first entry is the one least recently used.
const fits = new Map<string, SealedFit>();
let size = 0;

/** The fit for a key: one that this process has made, or else a new one. */
export function cachedFit(key: string, makeFit: () => SealedFit): SealedFit {
  const fit = fits.get(key) ?? makeFit();
  if (!fits.delete(key)) size += sizeOf(key, fit);
  fits.set(key, fit);
  for (const [oldKey, oldFit] of fits) {
    if (size <= CACHE_SIZE || oldKey === key) break;
    fits.delete(oldKey);
    size -= sizeOf(oldKey, oldFit);
  }
  return fit;
}

function sizeOf(key: string, { localVol }: SealedFit): number {
  return key.length + VOL_SIZE * localVol.times.length * localVol.spots.length;
}

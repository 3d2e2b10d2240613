// What a sequence of ever finer results says of the error in its last. Changes are listed with the latest first.

/**
 * Changes that fall more slowly than this are taken to fall this fast. Extrapolated ones hold more noise, so a halt in
 * them says less.
 */
const SLOWEST_DECAY = { raw: 0.9, extrapolated: 0.75 };
/** Raw changes that fall within this factor of the expected ratio are those that extrapolation removes. */
const AS_EXPECTED = 1.1;
/** A change that falls by more than this from one level to the next is more likely luck than progress. */
const FASTEST_FALL = 16;
/** Removing a term that falls by less than half magnifies all other errors, so that even a bound needs this margin. */
const SLOW_ORDER_MARGIN = 2;

/** A change that keeps more than this share of the one before has not yet begun to converge. */
const SETTLED_DECAY = 0.7;
/** At that decay the changes still to come add up to 2.3 times the last. */
const UNSETTLED_FACTOR = 2.5;
/** A slow decay tends to slow further, as a term of lower order takes over. */
const TAIL_MARGIN = 1.3;
/** Standard errors of a change that noise may explain. */
const NOISE_ERRORS = 2;

/**
 * The error of the last extrapolated result, from the sizes of the changes in the raw and in the extrapolated ones.
 * The last change is a bound if changes at least halve. Where they fall more slowly, the error is the sum of the
 * geometric series that remains. Raw changes are expected to fall by `ratio`.
 */
export function remainingError(raw: readonly number[], extrapolated: readonly number[], ratio: number): number {
  const rawDecay = decayOf(raw) * ratio > AS_EXPECTED ? Math.min(SLOWEST_DECAY.raw, decayOf(raw)) : 0;
  const decay = Math.max(rawDecay, Math.min(SLOWEST_DECAY.extrapolated, decayOf(extrapolated)));
  // The earliest change is from a raw result, and says nothing of luck.
  const latest = Math.max(extrapolated[0], extrapolated.length > 2 ? extrapolated[1] / FASTEST_FALL : 0);
  return latest * Math.max(ratio < 2 ? SLOW_ORDER_MARGIN : 1, decay / (1 - decay));
}

/** A floor on the error while signed changes turn or do not shrink, beyond what noise explains. Zero once they settle. */
export function unsettledError([last, before]: readonly number[], noise: number): number {
  const real = beyondNoise(last, noise);
  return last * before < 0 || real > SETTLED_DECAY * Math.abs(before) ? UNSETTLED_FACTOR * real : 0;
}

/** The changes still to come, if they go on falling only as fast as the last did. Zero if that turned, or is noise. */
export function geometricTail([last, before]: readonly number[], noise: number): number {
  const real = Math.max(beyondNoise(last, noise), 0);
  const decay = last * before > 0 ? Math.min(real / Math.abs(before), SETTLED_DECAY) : 0;
  return (TAIL_MARGIN * real * decay) / (1 - decay);
}

/** The size of a sampled figure, less what its standard error may explain. */
export function beyondNoise(value: number, standardError: number): number {
  return Math.abs(value) - NOISE_ERRORS * standardError;
}

function decayOf([latest, before = 0]: readonly number[]): number {
  return latest === 0 ? 0 : latest / before;
}

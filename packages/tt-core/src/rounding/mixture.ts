import { checkFinite, checkSameSizes } from "../checks";
import type { TensorTrain } from "../types";

/**
 * One banded matrix for each term of a mixture. They share their bands, and are stored row by row: row i of term z
 * starts at column `firsts[i]`, and its `widths[i]` entries follow those of term z − 1 in that row.
 */
export interface BandedStack {
  readonly firsts: Int32Array;
  readonly widths: Int32Array;
  readonly data: Float64Array;
}

/** The sum over z of `coefficients[z]` × (A₁ᶻ ⊗ … ⊗ A_dᶻ) × `train`, where `matrices[k]` holds every A_kᶻ. */
export interface Mixture {
  readonly train: TensorTrain;
  readonly coefficients: ArrayLike<number>;
  /** An absent one is the identity. */
  readonly matrices?: readonly (BandedStack | undefined)[];
}

/** The mode sizes of the mixtures' sum. @throws RangeError if they differ, or a mixture does not hold together. */
export function checkMixtures(caller: string, mixtures: readonly Mixture[]): number[] {
  if (mixtures.length === 0) throw new RangeError(`${caller}: there must be at least one mixture.`);
  const sizes = mixtures.map((mixture, place) => checkMixture(`${caller}, mixture ${place}`, mixture));
  sizes.forEach((own, place) => checkSameSizes(`${caller}, mixtures 0 and ${place}`, sizes[0], own));
  return sizes[0];
}

function checkMixture(caller: string, { train, coefficients, matrices }: Mixture): number[] {
  checkFinite(caller, train);
  if (coefficients.length === 0) throw new RangeError(`${caller}: there must be at least one coefficient.`);
  if (matrices && matrices.length !== train.cores.length) {
    throw new RangeError(`${caller}: got matrices for ${matrices.length} modes, and a train of ${train.cores.length}.`);
  }
  return train.cores.map(({ size }, mode) => {
    const stack = matrices?.[mode];
    return stack ? checkStack(`${caller}, mode ${mode}`, stack, coefficients.length, size) : size;
  });
}

function checkStack(caller: string, { firsts, widths, data }: BandedStack, terms: number, columns: number): number {
  if (firsts.length === 0 || firsts.length !== widths.length) {
    throw new RangeError(`${caller}: got ${firsts.length} firsts and ${widths.length} widths. Give one of each a row.`);
  }
  let entries = 0;
  for (let row = 0; row < firsts.length; row++) {
    if (firsts[row] < 0 || widths[row] < 0 || firsts[row] + widths[row] > columns) {
      throw new RangeError(`${caller}: the band of row ${row} is not within the train's ${columns} columns.`);
    }
    entries += terms * widths[row];
  }
  if (data.length !== entries) {
    throw new RangeError(`${caller}: the bands of ${terms} terms hold ${entries} entries, but got ${data.length}.`);
  }
  return firsts.length;
}

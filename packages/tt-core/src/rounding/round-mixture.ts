import { ASSIGN } from "../linalg/block";
import type { Address } from "../linalg/kernels";
import { workspace, type Workspace } from "../linalg/workspace";
import { createRandom } from "../random";
import type { Core, TensorTrain } from "../types";
import { checkMixtures, type Mixture } from "./mixture";
import { type Terms, termsAt } from "./mixture-terms";
import { round } from "./round";

export interface RoundMixtureOptions {
  /** The largest rank of the result. */
  readonly rank: number;
  /** One positive vector a mode. The error is small in the norm of the sum times their product. @defaultValue ones */
  readonly weights?: readonly ArrayLike<number>[];
  /** The same seed gives the same result, and one that is smooth in the input. @defaultValue 1 */
  readonly seed?: number;
}

/** With no spare rank, one sketch in fifty misses a direction and more than doubles the error. */
const OVERSAMPLING = 4;

/** The terms' cores on one side of a bond, in the result's basis there: a row for each term and index of its rank. */
interface Projection {
  readonly address: Address;
  readonly rank: number;
}

/**
 * The sum of many trains, each multiplied by Kronecker products of banded matrices, rounded to a given rank without
 * being formed. A random sketch finds a first basis (Al Daas et al. 2023), a sweep of least squares refines it, and
 * an SVD trims it. A sum of that rank or less comes back exactly. The cost is linear in the number of terms:
 * O(terms · d n r² (r + band)). It does not measure its error: compare two ranks.
 *
 * @throws RangeError if the sizes differ, a band leaves its train, or an entry is not finite.
 * @example
 * const next = roundMixture([{ train: value, coefficients: chances, matrices: transitions }], { rank: 12 });
 */
export function roundMixture(mixtures: readonly Mixture[], options: RoundMixtureOptions): TensorTrain {
  const sizes = checkMixtures("roundMixture", mixtures);
  const { rank, weights = sizes.map((size) => new Float64Array(size).fill(1)), seed = 1 } = options;
  checkOptions(rank, weights, sizes);

  const space = workspace();
  const modes = sizes.map((_, mode) => mixtures.map((mixture) => termsAt(space, mixture, mode, weights[mode])));
  const widths = [...modes.map((mode) => widthOf(mode, "left")), widthOf(modes[0], "count")];
  const ranks = bondRanks(Math.floor(rank) + OVERSAMPLING, sizes, widths);
  const [lefts, rights] = [0, 1].map(() =>
    ranks.map((own, bond): Projection => ({ address: space.allocate(widths[bond] * own), rank: own })),
  );
  const last = sizes.length - 1;
  const coefficients = mixtures.flatMap((mixture) => Array.from(mixture.coefficients));
  space.heap.set(coefficients, lefts[0].address / 8);
  const random = createRandom(seed);
  for (let mode = 1; mode <= last; mode++) sketch(space, modes[mode], coefficients, rights[mode], random);
  space.view(rights[last + 1].address, widths[last + 1]).fill(1);

  const [mostRank, mostSize] = [Math.max(...ranks), Math.max(...sizes)];
  const partial = space.allocate(Math.max(...widths) * mostSize * mostRank);
  const [core, reflectors] = [space.allocate(mostRank * mostSize * mostRank), space.allocate(mostRank)];
  const { kernels } = space;

  /** Fits one core, as [far][node][near], and takes the projection on its near side across it if `onward`. */
  const fit = (mode: number, from: "left" | "right", onward = true): void => {
    const [own, other] = from === "left" ? [lefts, rights] : [rights, lefts];
    const [nearBond, farBond] = from === "left" ? [mode, mode + 1] : [mode + 1, mode];
    const [width, length, count] = [widths[farBond], sizes[mode] * ranks[nearBond], ranks[farBond]];
    absorb(space, modes[mode], sizes[mode], own[nearBond], from, partial);
    kernels.gemm(count, length, width, ASSIGN, other[farBond].address, 1, count, partial, length, 1, core, length);
    if (!onward) return;
    const largest = kernels.largestMagnitude(count * length, core);
    if (largest > 0) kernels.scale(count * length, 1 / Math.max(largest, 1e-300), core);
    kernels.factorQr(length, count, core, length, reflectors);
    kernels.formQ(length, count, core, length, reflectors);
    kernels.gemm(width, count, length, ASSIGN, partial, length, 1, core, 1, length, own[farBond].address, count);
  };

  for (let mode = 0; mode < last; mode++) fit(mode, "left");
  const cores = new Array<Core>(sizes.length);
  for (let mode = last; mode >= 0; mode--) {
    fit(mode, "right", mode > 0);
    cores[mode] = takeCore(space, core, ranks[mode], sizes[mode], ranks[mode + 1]);
  }
  const fitted = mostRank > rank ? round({ cores }, { maxRank: rank, tolerance: 0 }) : { cores };
  return { cores: fitted.cores.map((own, mode) => unweighted(own, weights[mode])) };
}

function checkOptions(rank: number, weights: readonly ArrayLike<number>[], sizes: readonly number[]): void {
  if (!(rank >= 1)) throw new RangeError(`roundMixture: rank must be at least 1; got ${rank}.`);
  if (weights.length !== sizes.length || weights.some(({ length }, mode) => length !== sizes[mode])) {
    const got = weights.map(({ length }) => length).join(", ");
    throw new RangeError(`roundMixture: got weights of sizes [${got}] for modes of sizes [${sizes.join(", ")}].`);
  }
  const mode = weights.findIndex((own) => Array.from(own).some((weight) => !(weight > 0 && weight < Infinity)));
  if (mode >= 0) throw new RangeError(`roundMixture: the weights of mode ${mode} must be positive and finite.`);
}

function widthOf(mode: readonly Terms[], side: "left" | "count"): number {
  return mode.reduce((width, terms) => width + terms.count * (side === "left" ? terms.left : 1), 0);
}

function bondRanks(rank: number, sizes: readonly number[], widths: readonly number[]): number[] {
  const ranks = widths.map((width, bond) => (bond === 0 || bond === sizes.length ? 1 : Math.min(rank, width)));
  sizes.forEach((size, mode) => (ranks[mode + 1] = Math.min(ranks[mode + 1], ranks[mode] * size)));
  for (let mode = sizes.length - 1; mode > 0; mode--)
    ranks[mode] = Math.min(ranks[mode], ranks[mode + 1] * sizes[mode]);
  return ranks;
}

/** Stands in for a projection that is not known yet: random, and as large as each term's coefficient. */
function sketch(
  { heap }: Workspace,
  mode: readonly Terms[],
  coefficients: readonly number[],
  { address, rank }: Projection,
  random: () => number,
): void {
  let [at, term] = [address / 8, 0];
  for (const { count, left } of mode) {
    for (const end = term + count; term < end; term++) {
      for (let entry = 0; entry < left * rank; entry++) heap[at++] = coefficients[term] * (random() - 0.5);
    }
  }
}

/** Multiplies each term's core by its rows of a projection, into [term][far index][node][the projection's rank]. */
function absorb(
  { kernels }: Workspace,
  mode: readonly Terms[],
  size: number,
  projection: Projection,
  from: "left" | "right",
  out: Address,
): void {
  const { rank } = projection;
  let rows = projection.address;
  for (const { address, count, left, right } of mode) {
    const [near, far, nearStride, farStride] = from === "left" ? [left, right, right, 1] : [right, left, 1, right];
    const slice = left * right;
    for (let term = 0; term < count; term++, rows += 8 * near * rank) {
      for (let index = 0; index < far; index++, out += 8 * size * rank) {
        const source = address + 8 * (term * size * slice + index * farStride);
        kernels.gemm(size, rank, near, ASSIGN, source, slice, nearStride, rows, rank, 1, out, rank);
      }
    }
  }
}

function takeCore(space: Workspace, at: Address, left: number, size: number, right: number): Core {
  if (Number.isNaN(space.kernels.largestMagnitude(left * size * right, at))) {
    throw new RangeError("roundMixture: a coefficient or a matrix is not finite, or their product overflows.");
  }
  return { left, size, right, data: space.take(at, left * size * right) };
}

function unweighted(core: Core, weights: ArrayLike<number>): Core {
  const { left, size, right, data } = core;
  for (let line = 0, entry = 0; line < left * size; line++) {
    const factor = 1 / weights[line % size];
    for (let b = 0; b < right; b++) data[entry++] *= factor;
  }
  return core;
}

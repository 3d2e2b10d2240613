import { checkFinite, checkSameSizes } from "../checks";
import { ADD, ASSIGN } from "../linalg/block";
import type { Address } from "../linalg/kernels";
import { workspace, type Workspace } from "../linalg/workspace";
import { sizesOf } from "../train/shape";
import type { Core, TensorTrain } from "../types";
import { type BandedStack, checkMixtures, type Mixture } from "./mixture";
import { type Terms, termsAt } from "./mixture-terms";

export interface MixtureProduct {
  readonly value: number;
  /** For each mode that has matrices: the value's derivative in each of their entries, in the same bands. */
  readonly gradients: readonly (BandedStack | undefined)[];
}

/** One mode of both sides: the train's core as [left][node][right], and the mixture's terms. */
interface Mode {
  readonly core: Core;
  readonly address: Address;
  readonly terms: Terms;
}

/**
 * The inner product of a train with a mixture's sum, which is not formed, and its derivatives in the mixture's
 * matrices. It is linear in each mode's, so they give the product with any other matrices there.
 * O(terms · d n r² (r + band)).
 *
 * @throws RangeError if the sizes differ, a band leaves its train, or a train is not finite.
 * @example
 * const { value, gradients } = innerMixture(density, { train: payoff, coefficients: chances, matrices: transitions });
 */
export function innerMixture(train: TensorTrain, mixture: Mixture): MixtureProduct {
  checkFinite("innerMixture", train);
  checkSameSizes("innerMixture", sizesOf(train), checkMixtures("innerMixture", [mixture]));
  const [space, count] = [workspace(), mixture.coefficients.length];
  const modes = train.cores.map((core, mode): Mode => {
    const terms = termsAt(space, mixture, mode, new Float64Array(core.size).fill(1));
    return { core, address: space.put(core.data), terms };
  });

  // At each bond, for each term: the contraction of all on one side of it, as [the train's rank][the mixture's].
  const rights = new Array<Address>(modes.length + 1).fill(space.put(new Float64Array(count).fill(1)));
  for (let mode = modes.length - 1; mode > 0; mode--) rights[mode] = fromRight(space, modes[mode], rights[mode + 1]);
  let left = space.put(Float64Array.from(mixture.coefficients));
  const gradients = modes.map((own, mode) => {
    const { next, around } = fromLeft(space, own, left, rights[mode + 1]);
    left = next;
    const stack = mixture.matrices?.[mode];
    return stack && gradientOf(space, own, around, stack);
  });
  return { value: space.view(left, count).reduce((sum, term) => sum + term), gradients };
}

function fromRight(space: Workspace, { core, address, terms }: Mode, right: Address): Address {
  const [{ kernels }, { size }, slice] = [space, core, terms.left * terms.right];
  const [partial, next] = [core.left * size * terms.right, terms.count * core.left * terms.left].map((length) =>
    space.allocate(length),
  );
  for (let term = 0; term < terms.count; term++) {
    const [given, own] = [right + 8 * term * core.right * terms.right, terms.address + 8 * term * size * slice];
    // (a, i, b) × (b, β) → (a, i, β)
    kernels.gemm(
      core.left * size,
      terms.right,
      core.right,
      ASSIGN,
      address,
      core.right,
      1,
      given,
      terms.right,
      1,
      partial,
      terms.right,
    );
    // (a, i, β) × (i, α, β) → (a, α)
    const out = next + 8 * term * core.left * terms.left;
    for (let far = 0; far < terms.right; far++) {
      const [rows, columns] = [partial + 8 * far, own + 8 * far];
      // prettier-ignore
      kernels.gemm(
        core.left, terms.left, size, far === 0 ? ASSIGN : ADD,
        rows, size * terms.right, terms.right,
        columns, slice, terms.right,
        out, terms.left,
      );
    }
  }
  return next;
}

/** The contraction up to the next bond, and of all but the terms' cores here, which it is shaped like. */
function fromLeft(space: Workspace, mode: Mode, left: Address, right: Address): Record<"next" | "around", Address> {
  const [{ kernels }, { core, address, terms }] = [space, mode];
  const [{ size }, slice, bond] = [core, terms.left * terms.right, core.right * terms.right];
  const line = size * core.right;
  const [partial, next, around] = [terms.left * line, terms.count * bond, terms.count * size * slice].map((length) =>
    space.allocate(length),
  );
  for (let term = 0; term < terms.count; term++) {
    // (a, α) × (a, i, b) → (α, i, b)
    kernels.gemm(
      terms.left,
      line,
      core.left,
      ASSIGN,
      left + 8 * term * core.left * terms.left,
      1,
      terms.left,
      address,
      line,
      1,
      partial,
      line,
    );
    for (let near = 0; near < terms.left; near++) {
      const [rows, place] = [partial + 8 * near * line, 8 * (term * size * slice + near * terms.right)];
      // (α, i, b) × (i, α, β) → (b, β)
      // prettier-ignore
      kernels.gemm(
        core.right, terms.right, size, near === 0 ? ASSIGN : ADD,
        rows, 1, core.right,
        terms.address + place, slice, 1,
        next + 8 * term * bond, terms.right,
      );
      // (α, i, b) × (b, β) → (i, α, β)
      // prettier-ignore
      kernels.gemm(
        size, terms.right, core.right, ASSIGN,
        rows, core.right, 1,
        right + 8 * term * bond, terms.right, 1,
        around + place, slice,
      );
    }
  }
  return { next, around };
}

// (term, i, α, β) × (j, α, β) → (i, term, j), for j in row i's band
function gradientOf(space: Workspace, { core, terms }: Mode, around: Address, stack: BandedStack): BandedStack {
  const [{ firsts, widths }, slice, out] = [stack, terms.left * terms.right, space.allocate(stack.data.length)];
  for (let row = 0, band = out; row < core.size; band += 8 * terms.count * widths[row++]) {
    const [rows, columns] = [around + 8 * row * slice, terms.slices + 8 * firsts[row] * slice];
    // prettier-ignore
    space.kernels.gemm(
      terms.count, widths[row], slice, ASSIGN,
      rows, core.size * slice, 1,
      columns, 1, slice,
      band, widths[row],
    );
  }
  return { firsts, widths, data: space.take(out, stack.data.length) };
}

import { type Core, reverse, type TensorTrain } from "@fullgrid/tt-core";
import { type Matrix, matrix, multiply, qr, symmetricEigen, transpose } from "@fullgrid/tt-core/linalg";
import { addScaled } from "../../../../numerics/vectors";
import type { Stencils } from "../../operator/stencils";
import { type Arena, erase, fromLeft, fromRight, tall } from "./blocks";
import { lineSolver } from "./lines";
import { minimizeResidual } from "./minimize";
import { applyBetween, extend, NO_ASSETS, ONE, type Side, type Site, tested } from "./sides";

/** (I − weight · L) v = Σ factor · train + weight · C · faces, on trains with one core per asset. */
export interface FusedSystem {
  readonly stencils: readonly Stencils[];
  readonly correlation: readonly (readonly number[])[];
  readonly weight: number;
  readonly terms: readonly { readonly train: TensorTrain; readonly factor: number }[];
  /** Values on the faces, and the stencils of C. */
  readonly source?: { readonly faces: TensorTrain; readonly stencils: readonly Stencils[] };
}

export interface FusedOptions {
  readonly sweeps: number;
  /** The relative residual to which each core is solved. */
  readonly tolerance: number;
  /** One for a core's whole solve, and one for each product within it. */
  readonly arenas: readonly [Arena, Arena];
  /** Called before each product. It may throw to end the solve. */
  readonly checkTime?: () => void;
}

/** The system on all assets to one side of a bond, in a basis that makes the symmetric part of L diagonal there. */
interface Bond {
  readonly operator: Side;
  /** That diagonal, and what L is without it. */
  readonly shifts: Float64Array;
  readonly remainder: Side;
  readonly terms: readonly Matrix[];
  readonly source: Side;
}

/** The system in the order of one sweep. */
interface Frame extends FusedSystem {
  readonly assets: readonly number[];
}

/**
 * The alternating linear scheme (Holtz, Rohwedder and Schneider 2012) at the ranks of `start`, for an operator that is
 * tridiagonal on each core. A sweep costs O(d² n r³), where a general solver would take n² for n.
 *
 * @returns The solution, and the largest relative residual that a core's solve left.
 */
export function solveFused(
  system: FusedSystem,
  start: TensorTrain,
  options: FusedOptions,
): { solution: TensorTrain; residual: number } {
  const forward = { ...system, assets: [...system.stencils.keys()] };
  const frames = [forward, reversed(forward)];
  // The first pass only projects the system. Its direction is chosen so that the last pass runs forward.
  let cores = options.sweeps % 2 === 0 ? [...start.cores] : [...reverse(start).cores];
  let [behind, residual]: [Bond[], number] = [[], 0];
  for (let pass = 0; pass <= options.sweeps; pass++) {
    const [frame, ahead] = [frames[(options.sweeps - pass) % 2], behind.toReversed()];
    if (pass > 0) cores = [...reverse({ cores }).cores];
    behind = [outerBond(frame)];
    for (let k = 0; k < cores.length; k++) {
      options.checkTime?.();
      if (pass > 0) residual = Math.max(residual, solveCore(frame, k, cores[k], [behind[k], ahead[k]], options));
      if (k < cores.length - 1) behind.push(crossBond(frame, k, cores, behind[k], options.arenas[1]));
    }
  }
  return { solution: { cores }, residual };
}

function reversed(frame: Frame): Frame {
  return {
    ...frame,
    assets: frame.assets.toReversed(),
    terms: frame.terms.map(({ train, factor }) => ({ train: reverse(train), factor })),
    source: frame.source && { ...frame.source, faces: reverse(frame.source.faces) },
  };
}

function outerBond({ terms }: Frame): Bond {
  const [operator, remainder, source] = [NO_ASSETS, NO_ASSETS, NO_ASSETS];
  return { operator, shifts: new Float64Array(1), remainder, terms: terms.map(() => ONE), source };
}

function siteOf({ assets, correlation }: Frame, stencils: readonly Stencils[], k: number): Site & Stencils {
  return { ...stencils[assets[k]], asset: assets[k], correlation };
}

/**
 * Solves for one core, in place. Each asset's own terms are inverted exactly, by fast diagonalization on the bonds and
 * elimination along the axis, and the mixed terms are left to the iteration.
 */
function solveCore(frame: Frame, k: number, core: Core, [left, right]: readonly Bond[], options: FusedOptions): number {
  const [{ weight, terms, source }, [arena, products]] = [frame, options.arenas];
  const site = siteOf(frame, frame.stencils, k);
  arena.rewind();
  const rhs = arena.take(core.data.length).fill(0);
  terms.forEach(({ train, factor }, term) => {
    products.rewind();
    const projected = fromRight(fromLeft(left.terms[term], train.cores[k], products), right.terms[term], products);
    addScaled(rhs, factor, projected.data);
  });
  if (source) {
    const coupling = siteOf(frame, source.stencils, k);
    const inflow = applyBetween(left.source, coupling, right.source, source.faces.cores[k], products);
    addScaled(rhs, weight, erase(inflow, site.free).data);
  }
  const solveLines = lineSolver(site.own, weight, [left.shifts, right.shifts], arena);
  solveLines(rhs);
  if (frame.assets.length === 1) {
    core.data.set(rhs);
    return 0;
  }
  const mixed = { ...site, own: undefined };
  const map = (data: Float64Array, out: Float64Array): void => {
    options.checkTime?.();
    const rest = applyBetween(left.remainder, mixed, right.remainder, { ...core, data }, products);
    out.set(data);
    addScaled(out, -weight, solveLines(rest.data));
  };
  return minimizeResidual(map, rhs, core.data, options.tolerance, arena);
}

/** Makes core k a basis, hands the rest of it to the next core, and projects the system on that basis. */
function crossBond(frame: Frame, k: number, cores: Core[], before: Bond, arena: Arena): Bond {
  const { q, r } = qr(tall(cores[k]));
  const site = siteOf(frame, frame.stencils, k);
  const unrotated = { ...cores[k], right: q.cols, data: q.data };
  const projected = extend(before.operator, site, unrotated, unrotated, arena);
  const { values, vectors } = symmetricEigen(symmetricPart(projected.own));
  const rotation = transpose(vectors);
  const rotated = (part: Matrix): Matrix => multiply(rotation, multiply(part, vectors));
  const basis = (cores[k] = fromRight(unrotated, rotation));
  cores[k + 1] = fromLeft(multiply(rotation, r), cores[k + 1]);

  const own = rotated(projected.own);
  const slopes = projected.slopes.map(({ asset, slope }) => ({ asset, slope: rotated(slope) }));
  // The weights can make an eigenvalue positive, which must not make a line singular.
  const shifts = values.map((value) => Math.min(value, 0));
  const remainder = matrix(own.rows, own.cols, own.data.slice());
  shifts.forEach((shift, at) => (remainder.data[at * (own.cols + 1)] -= shift));
  const { source } = frame;
  const inside = source && erase({ ...basis, data: basis.data.slice() }, site.free);
  return {
    operator: { own, slopes },
    shifts,
    remainder: { own: remainder, slopes },
    terms: frame.terms.map(({ train }, term) => tested(basis, fromLeft(before.terms[term], train.cores[k], arena))),
    source: inside
      ? extend(before.source, siteOf(frame, source.stencils, k), inside, source.faces.cores[k], arena)
      : NO_ASSETS,
  };
}

function symmetricPart(a: Matrix): Matrix {
  const mirror = transpose(a).data;
  return { ...a, data: a.data.map((entry, at) => (entry + mirror[at]) / 2) };
}

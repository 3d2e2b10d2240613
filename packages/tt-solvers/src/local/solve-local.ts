import { operatorToDense } from "@fullgrid/tt-core";
import { lu, solveLu } from "@fullgrid/tt-core/linalg";
import { diagonalize } from "./diagonalize";
import { applyFactors, coreOf, type Factor, view } from "./factor";
import { gmres } from "./gmres";
import { addScaled, length } from "./vectors";

/** The Galerkin projection of the whole system on one or two cores. */
export interface LocalSystem {
  readonly factors: readonly Factor[];
  readonly rhs: Float64Array;
}

export interface LocalSolution {
  readonly block: Float64Array;
  /** Norms of the residual, at the guess and at `block`. */
  readonly before: number;
  readonly after: number;
}

/** Up to this many unknowns, LU costs less than setting up and running GMRES. */
const MOST_DIRECT = 128;
/** Up to this many, LU steps in where GMRES gets nowhere. */
const MOST_RESCUED = 800;
/** Limits on GMRES. Stiff systems need the most; a large block gets fewer, to keep the basis near `entries`. */
const ITERATIONS = { fewest: 30, most: 100, entries: 4e6 };
/** The neighbouring cores are about to change, so a solve need only gain this much. */
const ENOUGH_GAIN = 0.03;

export function localResidual({ factors, rhs }: LocalSystem, block: Float64Array): Float64Array {
  return addScaled(rhs.slice(), -1, applyFactors(factors, block));
}

/** Improves the guess, unless its residual's norm is already within `target`. */
export function solveLocal(system: LocalSystem, guess: Float64Array, target: number): LocalSolution {
  const residual = localResidual(system, guess);
  const before = length(residual);
  if (before <= target) return { block: guess, before, after: before };

  const exact = guess.length <= MOST_DIRECT ? solveDirectly(system) : undefined;
  if (exact) return { block: exact, before, after: 0 };

  const { factors, into, back, precondition } = diagonalize(system.factors);
  const { step, residual: after } = gmres(
    (x) => applyFactors(factors, precondition(x)),
    into(residual),
    Math.max(target, ENOUGH_GAIN * before),
    Math.max(ITERATIONS.fewest, Math.min(ITERATIONS.most, ITERATIONS.entries / guess.length)),
  );
  const stuck = after > Math.max(target, 0.7 * before) && guess.length <= MOST_RESCUED;
  const rescued = stuck ? solveDirectly(system) : undefined;
  if (rescued) return { block: rescued, before, after: 0 };
  return { block: addScaled(back(precondition(step)), 1, guess), before, after };
}

function solveDirectly({ factors, rhs }: LocalSystem): Float64Array | undefined {
  const decomposed = lu(operatorToDense({ cores: factors.map(coreOf) }));
  return decomposed.singular ? undefined : solveLu(decomposed, view(rhs.length, 1, rhs)).data;
}

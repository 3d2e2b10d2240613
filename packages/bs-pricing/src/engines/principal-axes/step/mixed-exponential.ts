import { addScaled, dot } from "../../../numerics/vectors";
import { bondCouplingsOf } from "../grid/coupling";
import type { Covariance } from "../grid/frame";
import type { Powers } from "../grid/remainder";

/** A matrix of polynomials in one variable, as a list of its nonzero terms. */
export interface PolynomialCore {
  readonly left: number;
  readonly right: number;
  readonly terms: readonly {
    readonly row: number;
    readonly column: number;
    readonly degree: number;
    readonly coefficient: number;
  }[];
}

/** The monomials that index a bond, in the variables ηⱼ = `directions[j]` · (the later ξ). The first is 1. */
interface Bond {
  readonly directions: readonly (readonly number[])[];
  readonly monomials: readonly Monomial[];
}

interface Monomial {
  readonly powers: Powers;
  /** For each variable, the place of this monomial divided by it, or -1 if it has no such factor. */
  readonly quotients: readonly number[];
}

/**
 * exp(Σ aₖₗ ξₖξₗ) over k < l, as a product of one matrix for each ξₖ. The earlier variables meet the later ones only
 * through a few combinations η, so a bond carries a Taylor series in those: every first power, and the given higher ones.
 */
export function mixedExponential(couplings: Covariance, higher: readonly (readonly Powers[])[]): PolynomialCore[] {
  const end = bondOf([], []);
  const bonds = [
    end,
    ...bondCouplingsOf(couplings).map(({ directions }, bond) => bondOf(directions, higher[bond])),
    end,
  ];
  return couplings.map((row, axis) => coreOf(bonds[axis], row.slice(axis + 1), bonds[axis + 1]));
}

function bondOf(directions: Bond["directions"], higher: readonly Powers[]): Bond {
  const all = [
    directions.map(() => 0),
    ...directions.map((_, own) => directions.map((_, j) => (j === own ? 1 : 0))),
    ...higher
      .filter((powers) => powers.every((power, j) => power === 0 || j < directions.length))
      .map((powers) => directions.map((_, j) => powers[j] ?? 0)),
  ];
  const placeOfQuotient = (powers: Powers, divisor: number): number =>
    all.findIndex((other) => other.every((power, j) => power === powers[j] - (j === divisor ? 1 : 0)));
  return {
    directions,
    monomials: all.map((powers) => ({ powers, quotients: powers.map((_, j) => placeOfQuotient(powers, j)) })),
  };
}

/** Row α holds the coefficients of η^α · exp(ξ Σ aₗ ξₗ) in the next bond's monomials, where each η is linear in ξ and those. */
function coreOf(before: Bond, couplings: readonly number[], after: Bond): PolynomialCore {
  const degreeOf = ({ powers }: Monomial): number => powers.reduce((sum, power) => sum + power, 0);
  // A higher power of ξ belongs to a term of higher order than any that the bonds keep, and would cost a derivative.
  const degrees = 1 + Math.max(...before.monomials.map(degreeOf), ...after.monomials.map(degreeOf));
  const empty = (): Float64Array[] => after.monomials.map(() => new Float64Array(degrees));
  const addTimesXi = (out: Float64Array, factor: number, polynomial: Float64Array): void =>
    addScaled(out.subarray(1), factor, polynomial);

  const [exponential, rates] = [empty(), after.directions.map((direction) => dot(direction, couplings))];
  after.monomials.forEach(({ powers, quotients }, column) => {
    const j = powers.findIndex((power) => power > 0);
    if (j < 0) exponential[column][0] = 1;
    else addTimesXi(exponential[column], rates[j] / powers[j], exponential[quotients[j]]);
  });

  const rows = [exponential];
  for (const { powers, quotients } of before.monomials.slice(1)) {
    const j = powers.findIndex((power) => power > 0);
    const [[own, ...later], lower, row] = [before.directions[j], rows[quotients[j]], empty()];
    const loadings = after.directions.map((direction) => dot(direction, later));
    after.monomials.forEach((monomial, column) => {
      addTimesXi(row[column], own, lower[column]);
      monomial.quotients.forEach((place, k) => place >= 0 && addScaled(row[column], loadings[k], lower[place]));
    });
    rows.push(row);
  }

  const terms = rows.flatMap((polynomials, row) =>
    polynomials.flatMap((polynomial, column) =>
      Array.from(polynomial, (coefficient, degree) => ({ row, column, degree, coefficient })).filter(
        ({ coefficient }) => coefficient !== 0,
      ),
    ),
  );
  return { left: before.monomials.length, right: after.monomials.length, terms };
}

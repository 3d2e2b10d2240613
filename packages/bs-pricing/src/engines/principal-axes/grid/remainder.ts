import { type Contract, isAmerican } from "../../../contract/contract";
import { GRID_SMOOTHING, LONGEST_FEATURE, MEMORY, SERIES, SHIFT_COST, SHIFT_RANK, SHIFT_TAIL } from "../tuning";
import { spanOf } from "./axis";
import { bondCouplingsOf, commonFactorsOf, inUnits } from "./coupling";
import type { Covariance } from "./frame";
import type { Geometry } from "./geometry";
import type { Resolution } from "./resolution";

/** How one step treats the covariance between axes. It is plain data, which a rerun follows. */
export type Remainder = Series | Shifts;

/** A power series in the mixed derivatives. */
export interface Series {
  readonly kind: "series";
  /** The distance along each axis over which the value changes, by which a term's size is judged. */
  readonly lengths: readonly number[];
  /** For each bond, the powers of its couplings that are kept beyond the first, in ascending degree. */
  readonly powers: readonly (readonly Powers[])[];
}

/** The exponent of each coupling in one term. Those left off the end are zero. */
export type Powers = readonly number[];

/** A mean over shifted copies for each common factor in turn. */
export interface Shifts {
  readonly kind: "shifts";
  readonly rules: readonly ShiftRule[];
  readonly rank: number;
}

/** A quadrature for one factor: Gauss-Hermite's, or even nodes with the given spacing. */
export interface ShiftRule {
  readonly size: number;
  readonly spacing?: number;
}

type Plan = Resolution & { readonly rank: number };

/** The cheaper treatment that is accurate enough. Undefined under flat vols, or if only one axis counts. */
export function remainderOf(
  contract: Contract,
  geometry: Geometry,
  plan: Plan,
  from: number,
  to: number,
): Remainder | undefined {
  if (!geometry.covariance || plan.axes.filter(({ size }) => size > 1).length < 2) return undefined;
  const covariance = geometry.covariance(from, to);
  const lengths = lengthsOf(contract, geometry, plan, covariance);
  const strengths = bondCouplingsOf(inUnits(covariance, lengths)).map((bond) => bond.strengths);
  const powers = strengths.map((own) => powersAbove(own, plan.accuracy.series));
  const shifts = shiftsOf(geometry, plan, covariance, to);
  if (!powers.every((own) => own !== undefined)) return shifts;

  const ranks = [1, ...powers.map((own, bond) => 1 + strengths[bond].length + own.length), 1];
  const growths = plan.axes.map((_, axis) => ranks[axis] * ranks[axis + 1]);
  const shiftCost = shifts.rules.reduce((sum, { size }) => sum + SHIFT_COST.perSum + SHIFT_COST.perShift * size, 1);
  const isCheaper = growths.reduce((sum, growth) => sum + growth) <= shiftCost * growths.length;
  const fits = growths
    .slice(1, -1)
    .every((growth, k) => growth * plan.axes[k + 1].size * plan.rank ** 2 <= MEMORY.blockEntries);
  return (isCheaper && fits) || shifts.rules.length === 0 ? { kind: "series", lengths, powers } : shifts;
}

/**
 * An event's kinks are smoothed over the step alone. Those of American exercise are slight, and their errors are smoothed
 * over the whole life. An axis that meets the kinks at a slant has a longer length.
 */
function lengthsOf(
  contract: Contract,
  { frame, axisScales }: Geometry,
  { axes }: Plan,
  covariance: Covariance,
): number[] {
  return axes.map(({ size }, axis) => {
    const whole = frame.variances[axis] * contract.maturity;
    if (size === 1 || whole === 0) return Infinity;
    const slant = Math.max(axisScales[axis].feature / Math.sqrt(whole), 1);
    // A rerun may give variance to a step that has none.
    const smoothed = isAmerican(contract) ? whole : covariance[axis][axis] || whole;
    return Math.min(Math.sqrt(slant * smoothed), LONGEST_FEATURE);
  });
}

/** The terms past the first degree whose size, the product of their strengths, is above a floor. Undefined if too many. */
function powersAbove(strengths: readonly number[], floor: number): Powers[] | undefined {
  if (strengths[0] > SERIES.mostRatio || strengths[0] ** (SERIES.mostPower + 1) > floor) return undefined;
  const kept: Powers[] = [];
  let terms = strengths.map((size, last) => ({
    size,
    last,
    powers: strengths.map((_, j): number => (j === last ? 1 : 0)),
  }));
  while (terms.length > 0) {
    terms = terms.flatMap(({ size, last, powers }) =>
      strengths.flatMap((strength, j) =>
        j >= last && size * strength > floor
          ? [{ size: size * strength, last: j, powers: powers.with(j, powers[j] + 1) }]
          : [],
      ),
    );
    kept.push(...terms.map(({ powers }) => powers));
    if (kept.length > SERIES.mostTerms) return undefined;
  }
  return kept;
}

function shiftsOf(geometry: Geometry, { axes, accuracy, rank }: Plan, covariance: Covariance, time: number): Shifts {
  const { ownShare, loadings } = commonFactorsOf(covariance, axes);
  const smoothings = axes.map(({ kind, size, reach }, axis) => {
    const [start, end] = spanOf(geometry, axis, reach, time);
    // Hermite nodes lie π/√n deviations apart in the middle.
    const spacing =
      kind === "even" ? (end - start) / (size - 1) : ((end - start) / (2 * reach)) * (Math.PI / Math.sqrt(size));
    return ownShare * covariance[axis][axis] + Math.min(GRID_SMOOTHING * spacing, LONGEST_FEATURE) ** 2;
  });
  const rules = loadings.map((own) =>
    ruleFor(
      own.reduce((sum, loading, axis) => sum + loading ** 2 / smoothings[axis], 0),
      accuracy.shifts,
    ),
  );
  return { kind: "shifts", rules, rank: SHIFT_RANK * rank };
}

/** The smaller rule for a normal mean of a function that has been smoothed by a variance of 1 / `sharpness`. */
function ruleFor(sharpness: number, accuracy: number): ShiftRule {
  const digits = -Math.log(accuracy);
  const gauss = Math.max(Math.ceil(digits / Math.log1p(2 / sharpness)), 2);
  const spacing = Math.PI * Math.sqrt(2 / digits / (1 + sharpness));
  const even = 2 * Math.ceil((Math.sqrt(2 * digits) + SHIFT_TAIL) / spacing) + 1;
  return gauss <= even ? { size: gauss } : { size: even, spacing };
}

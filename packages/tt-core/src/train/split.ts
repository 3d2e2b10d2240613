import { leadingBasis } from "../linalg/leading-basis";
import { matrix } from "../linalg/matrix";
import { multiply } from "../linalg/multiply";
import { perBond, type RoundOptions } from "../rounding/options";
import type { Core } from "../types";
import { core, wide } from "./core";

/**
 * TT-SVD (Oseledets 2011): splits core k into cores of the sizes `parts[k]`, truncating every bond. All cores but the
 * first must have orthonormal rows.
 */
export function splitCores(
  cores: readonly Core[],
  parts: readonly (readonly number[])[],
  options: Required<RoundOptions>,
): Core[] {
  const bonds = parts.flat().length - 1;
  const truncation = perBond(options, bonds);
  const result: Core[] = [];
  let carry = matrix(1, 1, [1]);
  cores.forEach((whole, k) => {
    carry = multiply(carry, wide(whole));
    for (const size of parts[k]) {
      const left = carry.rows;
      if (result.length === bonds) {
        result.push(core(left, size, 1, carry.data));
        return;
      }
      const unfolding = matrix(left * size, carry.cols / size, carry.data);
      const { basis } = leadingBasis(unfolding, truncation);
      result.push(core(left, size, basis.cols, basis.data));
      carry = multiply(basis, unfolding, { transposeA: true });
    }
  });
  return result;
}

import type { SpotRange } from "../product";
import { namedLevels } from "./levels";
import type { AutocallableTerms } from "./terms";

/** The room beyond the outermost levels, as a share of them. The Greeks that peak at a level need both its sides. */
const MARGIN = 0.1;

/** No term sheet has a level outside these shares of the initial level. One that is stands for "never" or "always". */
const REAL_LEVELS = { lowest: 0.1, highest: 3 };

/**
 * Each asset's spots from below the note's lowest level to above its highest, with the initial level between. A basket
 * or a best-of passes all its levels too, on the way from the lowest corner to the highest.
 */
export function noteRegion(terms: AutocallableTerms): SpotRange[] {
  const shares = [1, terms.knockInLevel, ...namedLevels(terms).map(({ share }) => share)].filter(
    (share) => share >= REAL_LEVELS.lowest && share <= REAL_LEVELS.highest,
  );
  const [lowest, highest] = [(1 - MARGIN) * Math.min(...shares), (1 + MARGIN) * Math.max(...shares)];
  return terms.initialLevels.map((initial) => [lowest * initial, highest * initial]);
}

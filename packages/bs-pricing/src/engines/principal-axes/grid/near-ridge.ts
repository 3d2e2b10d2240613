import { isAmerican } from "../../../contract/contract";
import { onePoint } from "../../../contract/points";
import { type Ridges, standingsAt } from "../../../contract/ridges";
import { exerciseValuesOf } from "../../../contract/today";
import type { ContractInModel } from "../../../field/features";
import type { Problem } from "../../engine";
import { RIDGE } from "../tuning";

/** The ridges that steps are corrected for. */
export function ridgesOf({ contract }: Pick<ContractInModel, "contract">): Ridges | undefined {
  return isAmerican(contract) ? contract.shape.ridges : undefined;
}

/** How today's spots lie among the ridges. */
export interface NearRidges {
  /** The assets that set the exercise value, or come so near that the tolerance cannot tell. */
  readonly tied: readonly number[];
  /** The distance in the log to the nearest other. */
  readonly gap: number;
}

/** Nothing, if there is no ridge or exercise now would pay nothing. */
export function nearRidgesOf(problem: Problem): NearRidges | undefined {
  const { contract, model, settings } = problem;
  const [ridges, [value]] = [ridgesOf(problem), exerciseValuesOf(contract, onePoint(model.spots))];
  if (!ridges || !(value > 0)) return undefined;
  const standings = standingsAt(ridges, model.spots);
  const tie = (RIDGE.tie * settings.tolerance * value) / contract.size;
  return {
    tied: standings.filter(({ gap }) => gap <= tie).map(({ asset }) => asset),
    gap: standings.find(({ gap }) => gap > tie)?.gap ?? Infinity,
  };
}

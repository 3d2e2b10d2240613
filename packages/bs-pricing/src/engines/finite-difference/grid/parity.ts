import type { Parity } from "../../../contract/contract";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { PARITY_REACH } from "../tuning";
import { deviationOf } from "./deviation";

/**
 * The parity to solve through, if that is cheaper: an unbounded contract is swapped for its bounded twin, unless it is
 * so far out of the money that it would be a small difference of large numbers.
 */
export function parityFor(problem: Problem): Parity | undefined {
  const { contract, model, settings } = problem;
  // A fixed box or the paper's faces ask for this very contract on that grid.
  if (settings.domain || (settings.boundary ?? "accurate") !== "accurate") return undefined;
  const parity = contract.shape.growth.length > 0 ? contract.parity?.() : undefined;
  if (!parity || parity.twin.shape.growth.length > 0) return undefined;
  const { cash, shares } = claimOf(parity, problem);
  const holdings = shares.map((share, asset) => share * model.spots[asset]);
  const claim = holdings.reduce((sum, holding) => sum + holding, cash);
  const deviation = Math.hypot(...holdings.map((holding, asset) => holding * deviationOf(problem, asset)));
  return claim > -PARITY_REACH * deviation ? parity : undefined;
}

/** Today's worth of the claim by which a contract exceeds its twin. */
export function claimOf(
  { cash, shares }: Parity,
  { model, contract: { maturity } }: Problem,
): Pick<Field, "cash" | "shares"> {
  return {
    cash: cash * model.discount(0, maturity),
    shares: shares.map((share, asset) => share * Math.exp(-model.dividendYield(asset, 0, maturity) * maturity)),
  };
}

import type { Parity } from "../../../contract/contract";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { deviationOf } from "./deviation";

/**
 * The parity to solve through, if that is cheaper: an unbounded contract is swapped for its bounded twin, unless it is
 * so far out of the money that it would be a small difference of large numbers.
 */
export function parityFor(problem: Problem): Parity | undefined {
  const { contract, market, settings } = problem;
  // A fixed box or the paper's faces ask for this very contract on that grid.
  if (settings.domain || (settings.boundary ?? "accurate") !== "accurate") return undefined;
  const parity = contract.shape.growth.length > 0 ? contract.parity?.() : undefined;
  if (!parity || parity.twin.shape.growth.length > 0) return undefined;
  const { cash, shares } = claimOf(parity, problem);
  const holdings = shares.map((share, asset) => share * market.spots[asset]);
  const claim = holdings.reduce((sum, holding) => sum + holding, cash);
  const swing = Math.hypot(...holdings.map((holding, asset) => holding * deviationOf(problem, asset)));
  return claim > -swing / 2 ? parity : undefined;
}

/** Today's worth of the claim by which a contract exceeds its twin. */
export function claimOf({ cash, shares }: Parity, { market, contract }: Problem): Pick<Field, "cash" | "shares"> {
  return {
    cash: cash * Math.exp(-market.rate * contract.maturity),
    shares: shares.map((share, asset) => share * Math.exp(-market.dividends[asset] * contract.maturity)),
  };
}

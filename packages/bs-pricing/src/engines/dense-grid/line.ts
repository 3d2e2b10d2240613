import type { Points } from "../../contract/event";
import type { ContractInModel } from "../../field/features";

/** The one asset on which a contract depends. */
export function assetOf({ contract }: ContractInModel): number {
  return Math.max(contract.shape.uses.indexOf(true), 0);
}

/** Scenarios at some log-spots of that asset. The others stay where they are. */
export function pointsAt(priced: ContractInModel, logSpots: Float64Array): Points {
  const own = assetOf(priced);
  return {
    count: logSpots.length,
    spots: priced.model.spots.map((spot, asset) => logSpots.map(asset === own ? Math.exp : () => spot)),
  };
}

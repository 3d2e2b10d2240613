import { onePoint } from "../contract/points";
import { lastPaymentsOf } from "../contract/today";
import type { Problem, Solution } from "./engine";
import { flatFields } from "./flat-fields";

/** For a budget that ends before any run does: the last payment at the forwards, flat in the spots, and a warning. */
export function lastResort({ contract, model, region }: Problem): Solution {
  const { maturity, size } = contract;
  const forwards = onePoint(model.spots.map((spot, asset) => spot * model.growth(asset, 0, maturity)));
  const amounts = lastPaymentsOf({ contract, model }, forwards).map(
    ([payment]) => model.discount(0, maturity) * payment,
  );
  return {
    fields: flatFields(model, amounts),
    errorEstimate: size,
    regionError: region ? 1 : null,
    converged: false,
    maxRank: 0,
    warnings: [
      "The budget ran out before even the coarsest run ended. The price is only a stand-in, from the payoff at the forwards, and the Greeks mean nothing. Raise solver.budget.",
    ],
    details: {},
    plan: undefined,
  };
}

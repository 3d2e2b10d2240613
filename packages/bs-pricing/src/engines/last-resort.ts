import { onePoint } from "../contract/points";
import type { Problem, Solution } from "./engine";
import { flatFields } from "./flat-fields";

/** For a budget that ends before any run does: the last payment at the forwards, flat in the spots, and a warning. */
export function lastResort({ contract, model, region }: Problem): Solution {
  const { maturity, events, states, size } = contract;
  const forwards = onePoint(model.spots.map((spot, asset) => spot * model.growth(asset, 0, maturity)));
  const [transition, nothing] = [
    events[events.length - 1].on([], model),
    Array.from({ length: states }, () => new Float64Array(1)),
  ];
  const amounts = nothing.map((_, state) => {
    const payment = new Float64Array(1);
    transition(forwards, nothing, state, payment);
    return model.discount(0, maturity) * payment[0];
  });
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

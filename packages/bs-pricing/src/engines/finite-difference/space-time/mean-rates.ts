import { curveAdjustment } from "../../../field/evaluate";
import { rateIntervals } from "../../../model/model";
import type { Problem } from "../../engine";

/**
 * The same problem with one operator for all dates. With constant vols, a rate curve only shifts the log-spots and scales
 * the value, which a query does exactly. The region and the box widen by those shifts.
 */
export function underMeanRates(problem: Problem): Problem {
  const { model, contract, settings, region } = problem;
  const intervals = rateIntervals(model, contract.maturity);
  if (intervals.length === 1) return problem;
  const flattened = { ...problem, model: model.withMeanRates(contract.maturity) };
  if (!region) return flattened;
  const shifts = intervals.map(([time]) => curveAdjustment(model, time, contract.maturity).logShifts);
  const [down, up] = [Math.min, Math.max].map((extreme) =>
    model.spots.map((_, asset) => Math.exp(extreme(...shifts.map((shift) => shift[asset])))),
  );
  return {
    ...flattened,
    region: {
      lower: region.lower.map((spot, asset) => spot * down[asset]),
      upper: region.upper.map((spot, asset) => spot * up[asset]),
    },
    settings: { ...settings, domain: settings.domain?.map(([low, high], i) => [low * down[i], high * up[i]]) },
  };
}

/** A shift would move a smile against the grid, so that the operator changed with time after all. */
export function curveLimit({ model, contract }: Problem): string | undefined {
  const fits = !model.features.includes("local volatility") || rateIntervals(model, contract.maturity).length === 1;
  return fits ? undefined : "local volatility together with a rate curve";
}

import { noteOnLine } from "../notes/on-line";
import type { Loadings } from "../numerics/factors";
import { blackScholesVols, discount, logDrifts, type Model } from "../problem/model";
import { datesOf, isContinuous, knocksIn, type Option, type Problem } from "../problem/problem";
import { brownianBridge, withoutFirstStep } from "./bridge";
import type { Integrand } from "./integrand";
import { Interval, lineIntegral, type Lines } from "./line";
import { barriersAt } from "./path-payoff";

/**
 * The price given every normal but one, which is integrated exactly. That turns kinks and jumps into a smooth function,
 * on which Sobol points and Gauss rules converge fast. The one is the leading factor's end, which holds the most
 * variance, or its first step, which smooths a test that is near. `undefined` for contracts that do not allow it.
 */
export function smoothedIntegrand(
  { model, claim }: Problem,
  loadings: Loadings,
  along: "end" | "first step" = "end",
): Integrand | undefined {
  const vols = blackScholesVols(model);
  if (!vols) return undefined;
  const times = datesOf(claim);
  const [assets, last] = [vols.length, times.length - 1];
  const centres = times.map((time) =>
    logDrifts(model, vols, 0, time).map((drift, i) => Math.log(model.spots[i]) + drift * time),
  );
  const logSpots = centres.map((centre) => Float64Array.from(centre));
  const span = times[along === "end" ? last : 1];
  const slopes = times.map((time) =>
    vols.map((vol, i) => (vol * loadings[i][0] * Math.min(time, span)) / Math.sqrt(span)),
  );
  const lines = { times, logSpots, slopes };
  const value = claim.payoff === "autocallable" ? noteOnLine(model, claim, lines) : optionOnLine(model, claim, lines);
  if (!value) return undefined;

  const bridge = along === "end" ? brownianBridge(times, loadings, true) : withoutFirstStep(times, loadings);
  return {
    dimensions: last * loadings[0].length - (along === "end" ? 1 : 0),
    outputs: 1,
    cost: assets * (10 + last * (1 + assets / 10)) + 4 * last,
    evaluate: (normals, out) => {
      const path = bridge(normals);
      for (let k = 1; k <= last; k++)
        for (let i = 0; i < assets; i++) logSpots[k][i] = centres[k][i] + vols[i] * path[k * assets + i];
      out[0] = value();
    },
  };
}

function optionOnLine(model: Model, option: Option, { times, logSpots, slopes }: Lines): (() => number) | undefined {
  const { payoff, barriers, rebate } = option;
  if (payoff.kind === "custom" || barriers.some(isContinuous)) return undefined;
  if ((payoff.kind === "min" || payoff.kind === "max") && payoff.weights.some((weight) => weight <= 0))
    return undefined;
  const last = times.length - 1;
  const integral = lineIntegral(payoff, slopes[last]);
  const discounts = times.map((time) => discount(model, time));
  if (barriers.length === 0) return () => discounts[last] * integral(logSpots[last], -Infinity, Infinity);

  const watched = barriersAt(option, times);
  const knockIn = knocksIn(option);
  const safe = new Interval();
  return () => {
    safe.reset();
    let [untouched, touches] = [1, 0];
    for (let k = 0; k <= last; k++) {
      for (const { asset, side, logLevel } of watched[k])
        safe.keepPositive(side * (logSpots[k][asset] - logLevel), side * slopes[k][asset]);
      if (rebate === 0) continue;
      const mass = safe.mass();
      touches += discounts[k] * (untouched - mass);
      untouched = mass;
    }
    const kept = integral(logSpots[last], safe.lower, safe.upper);
    if (!knockIn) return discounts[last] * kept + rebate * touches;
    return discounts[last] * (integral(logSpots[last], -Infinity, Infinity) - kept + rebate * untouched);
  };
}

import type { Loadings } from "../numerics/factors";
import { normalMass } from "../numerics/normal";
import { constantVols, discount, logDrifts, type Model } from "../problem/model";
import { paymentDiscounts } from "../problem/note";
import { datesOf, isContinuous, knocksIn, type Option, type Problem, type Vanilla } from "../problem/problem";
import type { AutocallableTerms } from "../types";
import { brownianBridge, withoutFirstStep } from "./bridge";
import type { Integrand } from "./integrand";
import { Interval, lineIntegral } from "./line";
import { barriersAt } from "./path-payoff";

/** `logSpots[date][asset]` with the integrated normal at zero, and their slopes in it. */
interface Lines {
  readonly times: readonly number[];
  readonly logSpots: readonly Float64Array[];
  readonly slopes: readonly (readonly number[])[];
}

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
  const vols = constantVols(model);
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

/** Where every asset rises along the line, each of a note's tests is passed from one threshold upwards. */
function noteOnLine(
  model: Model,
  note: AutocallableTerms,
  { times, logSpots, slopes }: Lines,
): (() => number) | undefined {
  const last = times.length - 1;
  if (note.observationTimes[0] === 0 || slopes[last].some((slope) => slope <= 0)) return undefined;
  const weights = note.initialLevels.map((level) => 1 / level);
  const worst: Vanilla = { kind: "min", sign: 1, strike: 0, weights };
  const integral = lineIntegral(worst, slopes[last]);
  // By date, and the first date is today.
  const discounts = [1, ...paymentDiscounts(model, note)];
  const [calling, paying, protecting] = [note.autocallLevel, note.couponLevel, note.knockInLevel].map((level) =>
    note.initialLevels.map((initial) => Math.log(level * initial)),
  );
  const threshold = (k: number, logLevels: readonly number[]): number => {
    let z = -Infinity;
    for (let i = 0; i < logLevels.length; i++) z = Math.max(z, (logLevels[i] - logSpots[k][i]) / slopes[k][i]);
    return z;
  };
  const paidFrom = new Float64Array(times.length);
  return () => {
    let [value, aliveBelow] = [0, Infinity];
    for (let k = 1; k <= last; k++) {
      paidFrom[k] = threshold(k, paying);
      // The coupon of date j is paid now if every test from j on has failed until this one.
      for (let j = k, below = aliveBelow; j >= (note.memory ? 1 : k) && below > paidFrom[k]; j--) {
        value += discounts[k] * note.coupon * normalMass(paidFrom[k], below);
        below = Math.min(below, paidFrom[j - 1]);
      }
      const calledFrom = threshold(k, calling);
      value += discounts[k] * note.notional * normalMass(calledFrom, aliveBelow);
      aliveBelow = Math.min(aliveBelow, calledFrom);
    }
    const lossBelow = Math.min(aliveBelow, threshold(last, protecting));
    return (
      value +
      discounts[last] *
        note.notional *
        (normalMass(lossBelow, aliveBelow) + integral(logSpots[last], -Infinity, lossBelow))
    );
  };
}

import { demand } from "./check";
import type { Option, Vanilla } from "./problem";

/** The level on which an option is struck. */
export function levelOf({ kind, weights }: Vanilla, logSpots: ArrayLike<number>): number {
  let level = kind === "min" ? Infinity : kind === "max" ? -Infinity : 0;
  for (let i = 0; i < weights.length; i++) {
    const term = weights[i] * (kind === "geometric" ? logSpots[i] : Math.exp(logSpots[i]));
    level = kind === "min" ? Math.min(level, term) : kind === "max" ? Math.max(level, term) : level + term;
  }
  return kind === "geometric" ? Math.exp(level) : level;
}

/** What exercise pays at one point. */
export function pointPayoff(payoff: Option["payoff"], assets: number): (logSpots: ArrayLike<number>) => number {
  if (payoff.kind !== "custom")
    return (logSpots) => Math.max(0, payoff.sign * (levelOf(payoff, logSpots) - payoff.strike));
  const spots = Array.from({ length: assets }, () => new Float64Array(1));
  return (logSpots) => {
    for (let i = 0; i < assets; i++) spots[i][0] = Math.exp(logSpots[i]);
    return finite(payoff.pay(spots)[0], spots, 0);
  };
}

/** What exercise pays at each of `spots[asset][point]`. */
export function batchPayoff(payoff: Option["payoff"], spots: readonly Float64Array[], out: Float64Array): void {
  if (payoff.kind === "custom") {
    const amounts = payoff.pay(spots);
    for (let p = 0; p < out.length; p++) out[p] = finite(amounts[p], spots, p);
    return;
  }
  const { kind, weights, sign, strike } = payoff;
  out.fill({ basket: 0, geometric: 1, min: Infinity, max: -Infinity }[kind]);
  for (let i = 0; i < weights.length; i++) {
    const [weight, spot] = [weights[i], spots[i]];
    if (kind === "basket") for (let p = 0; p < out.length; p++) out[p] += weight * spot[p];
    else if (kind === "min") for (let p = 0; p < out.length; p++) out[p] = Math.min(out[p], weight * spot[p]);
    else if (kind === "max") for (let p = 0; p < out.length; p++) out[p] = Math.max(out[p], weight * spot[p]);
    else for (let p = 0; p < out.length; p++) out[p] *= spot[p] ** weight;
  }
  for (let p = 0; p < out.length; p++) out[p] = Math.max(0, sign * (out[p] - strike));
}

/** The payoff is at most a constant plus multiples of Π Sᵢ^pᵢ, for these powers p. A custom one is taken as linear. */
export function growthOf(payoff: Option["payoff"], assets: number): (readonly number[])[] {
  const units = Array.from({ length: assets }, (_, i) => Array.from({ length: assets }, (_, j) => Number(i === j)));
  if (payoff.kind === "custom") return units;
  if (payoff.kind === "geometric") return payoff.sign > 0 ? [payoff.weights] : [];
  return units.filter((_, i) => payoff.sign * payoff.weights[i] > 0);
}

function finite(amount: number, spots: readonly Float64Array[], point: number): number {
  if (Number.isFinite(amount)) return amount;
  demand(false, `the payoff gave ${amount} at the spots ${spots.map((spot) => spot[point]).join(", ")}`);
}

import type { Curve, OptionTerms } from "../../src";

export interface TestCurve {
  readonly rate: Curve;
  /** The integral of the forward rate from today, summed here and not by the package. */
  readonly integral: (time: number) => number;
}

/** The curve whose forward rate is `forwards[k]` up to `times[k]`. */
export function fromForwards(times: number[], forwards: number[]): TestCurve {
  const integral = (time: number) =>
    forwards.reduce((total, forward, k) => {
      const end = k === times.length - 1 ? time : Math.min(time, times[k]);
      return total + forward * Math.max(0, end - (times[k - 1] ?? 0));
    }, 0);
  return { rate: { times, zeroRates: times.map((time) => integral(time) / time) }, integral };
}

function evenPillars(count: number, forward: (k: number, time: number) => number): TestCurve {
  const times = Array.from({ length: count }, (_, k) => (2 * (k + 1)) / count);
  return fromForwards(
    times,
    times.map((time, k) => forward(k, time)),
  );
}

export const STEEP = fromForwards([0.4, 1.1, 1.7], [-0.04, 0.14, 0.01]);
/** Its teeth line up with even time steps, which therefore all see the same flat rate. */
export const SAWTOOTH = evenPillars(128, (k) => (k % 2 ? -0.17 : 0.23));
export const DENSE = evenPillars(1000, (k, time) => 0.05 * time - 0.01 + 0.04 * Math.sin(k * k));
export const CURVES = Object.entries({ steep: STEEP, sawtooth: SAWTOOTH, "1,000-pillar": DENSE });

interface Asset {
  readonly vol: number | ((spot: number) => number);
  readonly yieldIntegral?: (time: number) => number;
}

/**
 * An option on one asset at 100, with at most one continuous knock-out, by an explicit scheme in the log-spot on two
 * grids. The change between them is the uncertainty of their extrapolation.
 */
export function explicitScheme({ integral }: TestCurve, { vol, yieldIntegral = () => 0 }: Asset, terms: OptionTerms) {
  const { maturity, strike, rebate = 0, barriers: [barrier] = [] } = terms;
  const payoff = (x: number) => Math.max(0, (terms.type === "call" ? 1 : -1) * (100 * Math.exp(x) - strike));
  const toBarrier = barrier ? Math.log(barrier.level / 100) : 1;
  const spacing = Math.abs(toBarrier) / Math.ceil(Math.abs(toBarrier) / 0.01);
  const [coarse, fine] = [1, 2].map((refinement) => {
    const dx = spacing / refinement;
    const half = Math.ceil(2.2 / dx);
    const xs = Array.from({ length: 2 * half + 1 }, (_, j) => (j - half) * dx);
    const variances = xs.map((x) => (typeof vol === "number" ? vol : vol(100 * Math.exp(x))) ** 2);
    const steps = refinement ** 2 * 1000 * Math.ceil((Math.max(...variances) * maturity) / (700 * spacing ** 2));
    const dt = maturity / steps;
    const knocked = xs.map((x) => !!barrier && x / toBarrier > 1 - 1e-9);
    const floor = xs.map((x) => (terms.exercise === "american" ? payoff(x) : 0));
    const cellMean = (x: number) =>
      Array.from({ length: 64 }, (_, n) => payoff(x + ((n - 31.5) / 64) * dx)).reduce((a, b) => a + b) / 64;
    let values = Float64Array.from(xs, (x, j) => (knocked[j] ? rebate : cellMean(x)));
    let next = values.slice();
    for (let k = steps; k > 0; k--) {
      const interest = integral(k * dt) - integral((k - 1) * dt);
      const growth = interest - yieldIntegral(k * dt) + yieldIntegral((k - 1) * dt);
      const discount = Math.exp(-interest);
      for (let j = 1; j < 2 * half; j++) {
        const mean = (growth - (variances[j] * dt) / 2) / dx;
        const square = (variances[j] * dt) / (dx * dx) + mean * mean;
        const expected =
          (1 - square) * values[j] + ((square + mean) * values[j + 1] + (square - mean) * values[j - 1]) / 2;
        next[j] = Math.max(floor[j], knocked[j] ? rebate : discount * expected);
      }
      [values, next] = [next, values];
    }
    return values[half];
  });
  return { price: fine + (fine - coarse) / 3, uncertainty: Math.abs(fine - coarse) / 3 };
}

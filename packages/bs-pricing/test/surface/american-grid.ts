// An American call or put on one asset by a fine dense grid, which shares no code with the product.

const [NODES, STEPS] = [4001, 1000];

/** Gives the price, delta, gamma and theta at any spot within five deviations of the strike, and the exercise boundary. */
export function americanOnGrid({ type, strike, maturity }, { vol, rate, dividend = 0 }) {
  const sign = type === "call" ? 1 : -1;
  const drift = rate - dividend - vol ** 2 / 2;
  const reach = 7 * vol * Math.sqrt(maturity) + Math.abs(drift) * maturity;
  // The nodes run into the money, so that Brennan and Schwartz's back substitution starts where the holder exercises.
  const step = (sign * 2 * reach) / (NODES - 1);
  const spots = Float64Array.from({ length: NODES }, (_, j) => strike * Math.exp((j - (NODES - 1) / 2) * step));
  const payoff = spots.map((spot) => Math.max(sign * (spot - strike), 0));
  const [diffusion, advection] = [vol ** 2 / 2 / step ** 2, drift / 2 / step];
  const [pivots, right] = [new Float64Array(NODES), new Float64Array(NODES)];
  let [values, earlier, lastStep] = [payoff, payoff, Infinity];
  for (let n = 1; n <= STEPS; n++) {
    // Second-order backward differences, on steps that are even in the root of the time.
    const dt = (maturity * (2 * n - 1)) / STEPS ** 2;
    const ratio = dt / lastStep;
    const [below, above] = [-dt * (diffusion - advection), -dt * (diffusion + advection)];
    const centre = (1 + 2 * ratio) / (1 + ratio) + dt * (2 * diffusion + rate);
    pivots[0] = Infinity;
    for (let j = 1; j < NODES - 1; j++) {
      const factor = below / pivots[j - 1];
      pivots[j] = centre - factor * above;
      right[j] = (1 + ratio) * values[j] - (ratio ** 2 / (1 + ratio)) * earlier[j] - factor * right[j - 1];
    }
    const next = payoff.slice();
    for (let j = NODES - 2; j > 0; j--) next[j] = Math.max((right[j] - above * next[j + 1]) / pivots[j], payoff[j]);
    [values, earlier, lastStep] = [next, values, dt];
  }
  const last = values.findLastIndex((value, j) => value > payoff[j]);
  const root = (j) => Math.sqrt(values[j] - payoff[j]);
  const boundary = spots[last - 4] * Math.exp((step * 2 * root(last - 4)) / (root(last - 6) - root(last - 4)));

  function at(spot) {
    if (sign * (spot - boundary) >= 0) return { price: sign * (spot - strike), delta: sign, gamma: 0, theta: 0 };
    const j = Math.min(Math.round(Math.log(spot / spots[0]) / step), last - 2);
    const offset = Math.log(spot / spots[j]);
    const bend = (values[j + 1] - 2 * values[j] + values[j - 1]) / step ** 2;
    const slope = (values[j + 1] - values[j - 1]) / (2 * step) + bend * offset;
    const price = values[j] + slope * offset - (bend * offset ** 2) / 2;
    const theta = rate * price - drift * slope - (vol ** 2 * bend) / 2;
    return { price, delta: slope / spot, gamma: (bend - slope) / spot ** 2, theta };
  }
  return { at, boundary };
}

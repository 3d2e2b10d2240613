const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

const TABLE_END = 8;
const NODES_PER_UNIT = 16;
const TERMS = 9;
const MILLS_TABLE = tabulateMillsRatio();

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
}

/** P(Z ≤ x), with full relative precision in the lower tail. */
export function normalCdf(x: number): number {
  const tail = normalDensity(x) * millsRatio(Math.abs(x));
  return x > 0 ? 1 - tail : tail;
}

/** P(lower < Z < upper), taken in the nearer tail so that nothing cancels. */
export function normalMass(lower: number, upper: number): number {
  if (!(upper > lower)) return 0;
  return lower > 0 ? normalCdf(-lower) - normalCdf(-upper) : normalCdf(upper) - normalCdf(lower);
}

/** exp(logScale) · P(Z ≤ x), where the first factor alone might overflow. */
export function scaledNormalCdf(logScale: number, x: number): number {
  if (x > 0) return Math.exp(logScale) * normalCdf(x);
  return (Math.exp(logScale - 0.5 * x * x) / ROOT_TWO_PI) * millsRatio(-x);
}

/** The inverse of `normalCdf`, to a relative 1.2e-9 (P. J. Acklam's rational approximation). */
export function normalQuantile(p: number): number {
  if (p > 0.02425 && p < 0.97575) {
    const q = p - 0.5;
    const r = q * q;
    const above =
      ((((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269) * r -
        30.66479806614716) *
        r +
      2.506628277459239;
    const below =
      ((((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972) * r -
        13.28068155288572) *
        r +
      1;
    return (q * above) / below;
  }
  const q = Math.sqrt(-2 * Math.log(Math.max(Math.min(p, 1 - p), 1e-300)));
  const above =
    ((((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734) * q +
      4.374664141464968) *
      q +
    2.938163982698783;
  const below =
    (((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416) * q + 1;
  return p < 0.5 ? above / below : -above / below;
}

/** P(Z > x) over the density at x, for x ≥ 0. */
function millsRatio(x: number): number {
  if (!(x < TABLE_END)) return x === Infinity ? 0 : millsFraction(x, 14);
  const node = Math.round(x * NODES_PER_UNIT);
  const offset = x - node / NODES_PER_UNIT;
  let value = 0;
  for (let k = TERMS - 1; k >= 0; k--) value = value * offset + MILLS_TABLE[node * TERMS + k];
  return value;
}

/** Laplace's continued fraction. */
function millsFraction(x: number, depth: number): number {
  let tail = 0;
  for (let k = depth; k > 0; k--) tail = k / (x + tail);
  return 1 / (x + tail);
}

/** Taylor coefficients at each node, from M′ = xM − 1. That equation is stable towards zero, so it is stepped down. */
function tabulateMillsRatio(): Float64Array {
  const table = new Float64Array((TABLE_END * NODES_PER_UNIT + 1) * TERMS);
  let value = millsFraction(TABLE_END, 40);
  for (let node = TABLE_END * NODES_PER_UNIT; node >= 0; node--) {
    const x = node / NODES_PER_UNIT;
    const series = [value, x * value - 1];
    for (let k = 1; k < 2 * TERMS; k++) series.push((x * series[k] + series[k - 1]) / (k + 1));
    table.set(series.slice(0, TERMS), node * TERMS);
    value = series.reduceRight((total, term) => term - total / NODES_PER_UNIT, 0);
  }
  return table;
}

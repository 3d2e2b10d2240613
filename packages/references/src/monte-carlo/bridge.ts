import type { Loadings } from "../numerics/factors";

/**
 * Correlated Brownian motions at `times`, which start at zero, as `path[date · assets + asset]`. The first normals
 * fix the end, the next the middle, and so on, which puts most of the variance in Sobol's best coordinates.
 * With `skipFirst` the leading factor's end is held at zero and takes no normal.
 */
export function brownianBridge(
  times: readonly number[],
  loadings: Loadings,
  skipFirst: boolean,
): (normals: Float64Array) => Float64Array {
  const [assets, factors] = [loadings.length, loadings[0].length];
  const flat = Float64Array.from(loadings.flat());
  const path = new Float64Array(times.length * assets);
  const plan = bisect(times);
  return (normals) => {
    let offset = skipFirst ? -1 : 0;
    for (const { date, left, right, share, deviation } of plan) {
      for (let i = 0; i < assets; i++) {
        let noise = 0;
        for (let f = offset < 0 ? 1 : 0; f < factors; f++) noise += flat[i * factors + f] * normals[offset + f];
        const start = path[left * assets + i];
        path[date * assets + i] = start + share * (path[right * assets + i] - start) + deviation * noise;
      }
      offset += factors;
    }
    return path;
  };
}

/** The same motions less the leading factor's first step, which is independent of what remains. */
export function withoutFirstStep(
  times: readonly number[],
  loadings: Loadings,
): (normals: Float64Array) => Float64Array {
  const assets = loadings.length;
  // One more asset, which is the leading factor alone, shows how large that step was.
  const bridge = brownianBridge(times, [...loadings, loadings[0].map((_, f) => Number(f === 0))], false);
  const path = new Float64Array(times.length * assets);
  return (normals) => {
    const whole = bridge(normals);
    const step = whole[2 * assets + 1];
    for (let k = 1; k < times.length; k++)
      for (let i = 0; i < assets; i++) path[k * assets + i] = whole[k * (assets + 1) + i] - loadings[i][0] * step;
    return path;
  };
}

interface Stage {
  readonly date: number;
  readonly left: number;
  readonly right: number;
  readonly share: number;
  readonly deviation: number;
}

function bisect(times: readonly number[]): Stage[] {
  const last = times.length - 1;
  const plan: Stage[] = [{ date: last, left: 0, right: 0, share: 0, deviation: Math.sqrt(times[last]) }];
  const gaps = [[0, last]];
  for (const [left, right] of gaps) {
    if (right - left < 2) continue;
    const date = (left + right) >> 1;
    const share = (times[date] - times[left]) / (times[right] - times[left] || 1);
    plan.push({ date, left, right, share, deviation: Math.sqrt(share * (times[right] - times[date])) });
    gaps.push([left, date], [date, right]);
  }
  return plan;
}

import type { Contract, Points } from "../contract/contract";
import type { Region } from "../engines/engine";
import type { LocalVolatility, Market } from "../market/market";
import { volAt } from "../market/volatility/volatility";
import type { ValidSpec } from "../spec/spec";

/** A spot that misses the region by a rounding error, as 0.8 × 11 misses 8.8, is inside it. */
const SLACK = 1e-12;

/** Whether every asset that the contract depends on follows its forward until maturity. */
export function isDeterministic({ maturity, shape }: Contract, { vols }: Market): boolean {
  const still = (vol: number | LocalVolatility): boolean =>
    typeof vol === "number" ? vol === 0 : vol.values.every((row) => row.every((value) => value === 0));
  return maturity === 0 || vols.every((vol, asset) => !shape.uses[asset] || still(vol));
}

/** The spots that a spec's surface must cover: by default ±20%, narrowed to ±3σ√T and to a fixed domain. */
export function regionOf({ market, solver }: ValidSpec, contract: Contract): Region {
  const exact = isDeterministic(contract, market);
  const bounds = market.spots.map((spot, asset) => {
    const reach = exact ? 0.2 : Math.min(0.2, 3 * deviationOf(market.vols[asset], spot, contract.maturity));
    const multiples = solver.region?.[asset] ?? [1 - reach, 1 + reach];
    const [low, high] = multiples.map((multiple) =>
      multiple === 1 ? spot : Number((multiple * spot).toPrecision(15)),
    );
    const [floor, ceiling] = solver.domain?.[asset] ?? [0, Infinity];
    return [Math.max(low, floor), Math.min(high, ceiling)];
  });
  return { lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high) };
}

/** False for NaN too. */
export function covers({ lower, upper }: Region, asset: number, spot: number): boolean {
  return spot >= lower[asset] * (1 - SLACK) && spot <= upper[asset] * (1 + SLACK);
}

/** The indices of the points that lie outside the region. */
export function pointsOutside(region: Region, { count, spots }: Points): number[] {
  const outside: number[] = [];
  for (let point = 0; point < count; point++) {
    let asset = 0;
    while (asset < spots.length && covers(region, asset, spots[asset][point])) asset++;
    if (asset < spots.length) outside.push(point);
  }
  return outside;
}

/** σ√T; for a table, with the root mean square of the vol at today's spot. */
function deviationOf(vol: number | LocalVolatility, spot: number, maturity: number): number {
  if (typeof vol === "number") return vol * Math.sqrt(maturity);
  const vols = Array.from({ length: 64 }, (_, step) => volAt(vol, ((step + 0.5) / 64) * maturity, spot));
  return Math.hypot(...vols) * Math.sqrt(maturity / 64);
}

import { probePoints } from "../engines/refinement/probes";
import type { CustomPayoff } from "../products/payoffs/custom";
import { requireSurface } from "../surface/require-surface";
import type { Surface } from "../surface/surface";
import { seal } from "./envelope";
import type { Header } from "./header";
import { versionFor } from "./version";

/**
 * A surface as the bytes of a file, with its spec, its estimates and a checksum. A custom payoff is code, and is not
 * saved: the file holds a few of its values, by which `decodeSurface` recognizes it.
 *
 * @example
 * await writeFile("basket.surface", encodeSurface(solveSurface(spec)));
 */
export function encodeSurface(surface: Surface): Uint8Array {
  requireSurface(surface);
  const { spec, region, result, regionError, dates } = surface;
  const { payoff } = spec.contract;
  const details = Object.fromEntries(Object.entries(result.details).filter(([, value]) => Number.isFinite(value)));
  const header: Header = {
    spec: { ...spec, contract: { ...spec.contract, payoff: typeof payoff === "function" ? "custom" : payoff } },
    ...(typeof payoff === "function" && { payoffSamples: samplesOf(payoff, surface) }),
    region,
    result: { ...result, details },
    regionError,
    dates: dates.map(({ time, fields }) => ({
      time,
      fields: fields.map(({ axes, timeAxis, projection, cash, shares, train }) => ({
        axes: axes.map(({ start, step, size }) => ({ start, step, size })),
        timeAxis,
        projection,
        cash,
        shares,
        ranks: [1, ...train.cores.map((core) => core.right)],
      })),
    })),
  };
  const cores = dates.flatMap(({ fields }) => fields.flatMap((field) => field.train.cores));
  return seal(
    versionFor(surface),
    header,
    cores.map((core) => core.data),
  );
}

// The samples reach well past the region, since the surface depends on what is paid there too.
function samplesOf(payoff: CustomPayoff, { spec, region }: Surface): Header["payoffSamples"] {
  const box = { lower: region.lower.map((spot) => 0.6 * spot), upper: region.upper.map((spot) => 1.6 * spot) };
  const { spots } = probePoints(box, spec.market.spots, 24, 1);
  return Array.from(payoff(spots), (amount, point) => ({ spots: spots.map((column) => column[point]), amount }));
}

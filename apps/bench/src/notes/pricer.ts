// Reads a request from standard input, times Fullgrid on it, and prints the answer.
import { priceOption, queryBatch, solveSurface } from "@fullgrid/bs-pricing";
import { readFileSync } from "node:fs";
import { ACCURACY, REGION } from "./cases";
import type { OurAnswer, Request } from "./ours";
import { repeated } from "./timed";

const { note, scenarios, budget } = JSON.parse(readFileSync(0, "utf8")) as Request;
const solver = { tolerance: ACCURACY.price, budget };

function price(): Omit<OurAnswer, "seconds" | "peakMegabytes"> {
  if (!scenarios) {
    const { price, delta, converged, method } = priceOption({ ...note, solver });
    return { prices: [price], deltas: delta, converged, method };
  }
  const surface = solveSurface({ ...note, solver: { ...solver, region: REGION } });
  const columns = note.market.spots.map((_, asset) => Float64Array.from(scenarios, (spots) => spots[asset]));
  const { converged, method } = surface.result;
  return { prices: [...queryBatch(surface, columns).price], converged, method };
}

const answer = repeated(() => {
  const before = process.cpuUsage();
  const result = price();
  const { user, system } = process.cpuUsage(before);
  return { ...result, seconds: (user + system) / 1e6 };
});
console.log(JSON.stringify(answer));

// Reads a run request from standard input, times one of this repository's pricers on it, and prints the result.
import { priceOption, queryBatch, solveSurface } from "@fullgrid/bs-pricing";
import { longstaffSchwartz } from "@fullgrid/references";
import { readFileSync } from "node:fs";
import { stopwatch } from "../harness";
import type { RunRequest, Result } from "./run";

const { pricer, market, contract, scenarios, settings, runs, timeLimit } = JSON.parse(
  readFileSync(0, "utf8"),
) as RunRequest;

function run(): Pick<Result, "prices" | "standardError" | "converged" | "gamma"> {
  if (pricer === "longstaff-schwartz") {
    const { price, standardError } = longstaffSchwartz(market, contract, settings);
    return { prices: [price], standardError };
  }
  const spec = { market, contract, solver: settings };
  if (!scenarios) {
    const { price, converged, gamma } = priceOption(spec);
    return { prices: [price], converged, gamma };
  }
  const surface = solveSurface(spec);
  const columns = market.spots.map((_, asset) => Float64Array.from(scenarios, (spots) => spots[asset]));
  return { prices: [...queryBatch(surface, columns).price], converged: surface.result.converged };
}

const timed = [stopwatch(run)];
while (timed.length < runs && timed.reduce((total, { seconds }) => total + seconds, 0) < timeLimit) {
  timed.push(stopwatch(run));
}
console.log(JSON.stringify({ ...timed[0].value, seconds: timed.map(({ seconds }) => seconds) }));

import { InputError, queryPoint, type Surface, yearsFromToday } from "@fullgrid/bs-pricing";
import { type ExitCode, exitCodeOf } from "../../exit-code";
import { readSurface } from "../../io/surface-file";
import { print, printJson } from "../../io/terminal";
import { formatPrice } from "../../print/numbers";
import { type Fact, facts } from "../../print/table";
import { exerciseFact, greekTables, thetaFact } from "../../print/valuation";
import type { QueryFlags } from "./price";

interface Flags extends Omit<QueryFlags, "time"> {
  readonly time?: string;
  readonly spots?: number[];
  readonly scenarios?: string;
}

function priceSpots(surface: Surface, spots: number[], { time = 0, greeks, json }: QueryFlags): ExitCode {
  const { names } = surface.spec.market;
  if (spots.length !== names.length) {
    const hint = spots.length > names.length ? " A comma starts the next spot, so write no thousands separators." : "";
    throw new InputError(`--spots lists ${spots.length}, but needs one for each of ${names.join(", ")}.${hint}`);
  }
  const value = queryPoint(surface, spots, { time });
  const price: Fact = ["Price", formatPrice(value.price)];
  if (json) printJson({ ...(greeks ? value : { price: value.price, exercise: value.exercise }), spots, time });
  else if (greeks)
    print(facts([price, thetaFact(value), exerciseFact(value)]), ...greekTables({ names, spots }, value));
  else print(facts([price, exerciseFact(value)]));
  return exitCodeOf(surface.result);
}

export async function run(path: string, given: Flags): Promise<ExitCode> {
  const { surface } = await readSurface(path);
  const flags = { ...given, time: yearsFromToday(given.time ?? 0, surface.spec.market, "--time") };
  if (flags.spots) return priceSpots(surface, flags.spots, flags);
  if (flags.scenarios === undefined) {
    throw new InputError(`Say what to price: --spots ${surface.spec.market.spots.join(",")} or --scenarios <csv>.`);
  }
  const { priceScenarios } = await import("./price");
  return priceScenarios({ surface, path }, flags.scenarios, flags);
}

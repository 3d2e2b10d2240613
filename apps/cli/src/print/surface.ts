import { describeSurface, type Surface } from "@fullgrid/bs-pricing";
import { formatError, formatInput } from "./numbers";
import type { Column, Fact } from "./table";

export function regionColumns({ region }: Surface): Column[] {
  const cells = (ends: readonly number[]): string[] => ends.map((end) => formatInput(Number(end.toPrecision(6))));
  return [
    { title: "Region from", cells: cells(region.lower) },
    { title: "to", cells: cells(region.upper) },
  ];
}

export function coverageFacts(surface: Surface): Fact[] {
  const { regionError } = surface;
  const { times, dates, anyTime } = describeSurface(surface);
  const years = times.map((time) => Number(time.toPrecision(6)));
  const undated = times.length > 1 ? `${years.join(", ")} years on` : "today";
  const kept = dates?.map((date, at) => date ?? `${years[at]} years on`).join(", ") ?? undated;
  return [
    ["Region", regionError === null ? undefined : `largest relative error estimated at ${formatError(regionError)}`],
    ["Dates", anyTime ? "any, from today to maturity" : kept],
  ];
}

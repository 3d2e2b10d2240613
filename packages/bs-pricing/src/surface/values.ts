import type { Points } from "../contract/event";
import { countsToday, type Prices, settle } from "../contract/today";
import { deterministicValues } from "../field/deterministic";
import { fieldValues } from "../field/evaluate";
import type { Model } from "../model/model";
import type { Snapshot } from "./snapshot";

/** The contract's value at each point, with today's exercise, event and barriers applied exactly. */
export function pricesAt(snapshot: Snapshot, points: Points): Prices {
  return settle(snapshot, points, continuationValues(snapshot, points));
}

function continuationValues(snapshot: Snapshot, points: Points): Float64Array[] {
  const { contract, fields } = snapshot;
  if (fields.length === 0) return deterministicValues(snapshot, points);
  return fields.map((field, state) =>
    countsToday(contract, state) ? fieldValues(field, points) : new Float64Array(points.count),
  );
}

/** σᵢ·Sᵢ at each point, today. */
export function absoluteVolsOf({ vols }: Model, { count, spots }: Points): Float64Array[] {
  return spots.map((column, asset) => {
    const [{ at }, products] = [vols[asset], new Float64Array(count)];
    for (let point = 0; point < count; point++) products[point] = at(0, column[point]) * column[point];
    return products;
  });
}

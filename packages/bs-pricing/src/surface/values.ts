import type { Points } from "../contract/event";
import { countsToday, type Prices, settle } from "../contract/today";
import { deterministicValues } from "../field/deterministic";
import { fieldValues } from "../field/evaluate";
import { type Model, spotVolOf } from "../model/model";
import type { Snapshot } from "./snapshot";

/** The contract's value at each point, with today's exercise, event and barriers applied exactly. */
export function pricesAt(snapshot: Snapshot, points: Points): Prices {
  return settle(snapshot, points, continuationValues(snapshot, points));
}

export function continuationValues(snapshot: Snapshot, points: Points): Float64Array[] {
  const { contract, fields } = snapshot;
  if (fields.length === 0) return deterministicValues(snapshot, points);
  return fields.map((field, state) =>
    countsToday(contract, state) ? fieldValues(field, points) : new Float64Array(points.count),
  );
}

/** How the spots move today at each point: σᵢ·Sᵢ, and the drift μᵢ·Sᵢ. */
export function motionAt(model: Model, { count, spots }: Points): Record<"absoluteVols" | "drifts", Float64Array[]> {
  const [absoluteVols, drifts] = [0, 1].map(() => spots.map(() => new Float64Array(count)));
  spots.forEach((column, asset) => {
    const [vol, carry, quanto] = [spotVolOf(model, asset), model.carry(asset, 0, 0), model.quantoDrift(asset)];
    for (let point = 0; point < count; point++) {
      absoluteVols[asset][point] = vol(column[point]) * column[point];
      drifts[asset][point] = carry * column[point] + quanto * absoluteVols[asset][point];
    }
  });
  return { absoluteVols, drifts };
}

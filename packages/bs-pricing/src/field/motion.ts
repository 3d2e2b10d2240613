import type { Points } from "../contract/event";
import { type Model, spotVolOf } from "../model/model";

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

import type { Points } from "../contract/event";
import { countsToday, exerciseValuesOf } from "../contract/today";
import { type Derivatives, zeroDerivatives } from "./derivatives";
import { deterministicValues } from "./deterministic";
import { differentiate } from "./differences";
import { fieldDerivatives } from "./differentiate";
import { fieldValues } from "./evaluate";
import { type Continuation, type Layer, layerOf } from "./exercise/layer";

/** Each state's continuation value at a batch of points, made sharp at an American exercise boundary. */
export interface States<State> {
  readonly states: State[];
  /** 1 where the side of that boundary is known, so that the holder waits just where the value is above the exercise value. */
  readonly sided: Uint8Array;
}

export function continuationValues(solved: Continuation, points: Points): States<Float64Array> {
  const { contract, fields } = solved;
  const states =
    fields.length === 0
      ? deterministicValues(solved, points)
      : fields.map((field, state) =>
          countsToday(contract, state) ? fieldValues(field, points) : new Float64Array(points.count),
        );
  const held = states[contract.exercise?.state ?? 0];
  return { states, sided: sharpen(held, layerOf(solved, points, held, "prices"), solved, points) };
}

export function continuationDerivatives(solved: Continuation, points: Points): States<Derivatives> {
  const { contract, fields } = solved;
  const states = Array.from({ length: contract.states }, (_, state) => {
    if (contract.maturity === 0 || !countsToday(contract, state))
      return zeroDerivatives(points.spots.length, points.count);
    if (fields.length > 0) return fieldDerivatives(fields[state], points);
    return differentiate((moved) => deterministicValues(solved, moved)[state], points, contract.size);
  });
  const { value, delta, gamma } = states[contract.exercise?.state ?? 0];
  const layer = layerOf(solved, points, value, "greeks");
  for (const { point, bridge } of layer.bridged) {
    bridge.gradient.forEach((entry, i) => (delta[i][point] = entry));
    bridge.hessian.forEach((row, i) => row.forEach((entry, j) => (gamma[i][j][point] = entry)));
  }
  return { states, sided: sharpen(value, layer, solved, points) };
}

/** Puts a layer's values into the field's, and marks the points that it changed. */
function sharpen(values: Float64Array, { exercised, bridged }: Layer, { contract }: Continuation, points: Points): Uint8Array {
  const sided = new Uint8Array(points.count);
  if (exercised.length + bridged.length === 0) return sided;
  const payoffs = exerciseValuesOf(contract, points);
  for (const point of exercised) [values[point], sided[point]] = [payoffs[point], 1];
  for (const { point, bridge, share } of bridged) {
    if (share === 0) continue;
    values[point] = bridge.exercised ? payoffs[point] : values[point] + share * (bridge.value - values[point]);
    sided[point] = 1;
  }
  return sided;
}

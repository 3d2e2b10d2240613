import { priceScale } from "../contract/contract";
import type { Points } from "../contract/event";
import { onePoint } from "../contract/points";
import { countsToday, exerciseValuesOf } from "../contract/today";
import { derivativesAlongForwards, isNearlyDeterministic, smoothPoints } from "./along-forwards";
import { type Derivatives, greekColumns, zeroDerivatives } from "./derivatives";
import { deterministicValues } from "./deterministic";
import { fieldDerivatives } from "./differentiate";
import { fieldValues } from "./evaluate";
import { type Continuation, type Layer, layerOf } from "./exercise/layer";

/** A field that is further than this share from the value along the forwards has met a kink that the search missed. */
const AGREEMENT = 1e-3;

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
    return fields.length > 0
      ? fieldDerivatives(fields[state], points)
      : derivativesAlongForwards(solved, points, state);
  });
  const held = states[contract.exercise?.state ?? 0];
  const layer = layerOf(solved, points, held.value, "greeks");
  const bridged = greekColumns(layer.bridges);
  greekColumns(held).forEach((column, at) => {
    for (const { point, place } of layer.bridged) column[point] = bridged[at][place];
  });
  if (fields.length > 0 && isNearlyDeterministic(solved)) {
    states.forEach((own, state) => countsToday(contract, state) && followForwards(own, solved, points, state));
  }
  return { states, sided: sharpen(held.value, layer, solved, points) };
}

/** Beside the exercise boundary: the value of waiting, as it goes on smoothly past the boundary. */
export function bridgedValueAt(solved: Continuation, spots: readonly number[]): number | undefined {
  const [point, field] = [onePoint(spots), solved.fields.at(solved.contract.exercise?.state ?? 0)];
  const layer = field && layerOf(solved, point, fieldValues(field, point), "greeks");
  return layer?.bridged.length ? layer.bridges.value[0] : undefined;
}

/** Replaces a state's Greeks by those along the forwards, wherever they hold. */
function followForwards(own: Derivatives, solved: Continuation, points: Points, state: number): void {
  const exact = derivativesAlongForwards(solved, points, state);
  const agrees = (point: number): boolean =>
    Math.abs(own.value[point] - exact.value[point]) <= AGREEMENT * priceScale(exact.value[point], solved.contract);
  const [smooth, columns] = [smoothPoints(solved, points, state, exact).filter(agrees), greekColumns(exact)];
  greekColumns(own).forEach((column, at) => smooth.forEach((point) => (column[point] = columns[at][point])));
}

/** Puts a layer's values into the field's, and marks the points that it changed. */
function sharpen(
  values: Float64Array,
  { exercised, bridged, bridges }: Layer,
  { contract }: Continuation,
  points: Points,
): Uint8Array {
  const sided = new Uint8Array(points.count);
  if (exercised.length + bridged.length === 0) return sided;
  const payoffs = exerciseValuesOf(contract, points);
  for (const point of exercised) [values[point], sided[point]] = [payoffs[point], 1];
  for (const { point, place, share } of bridged) {
    if (share === 0) continue;
    values[point] =
      bridges.distances[place] <= 0 ? payoffs[point] : values[point] + share * (bridges.value[place] - values[point]);
    sided[point] = 1;
  }
  return sided;
}

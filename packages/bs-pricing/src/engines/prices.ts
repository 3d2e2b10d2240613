import type { Contract, Points } from "../contract/contract";
import { valueToday } from "../contract/today";
import { fieldValues } from "../field/evaluate";
import type { Field } from "../field/field";

/** Every state's continuation value at each point. */
export function continuationAt(fields: readonly Field[], points: Points): Float64Array[] {
  return fields.map((field) => fieldValues(field, points));
}

/** The contract's value at each point, from the continuation values, with today's rights and the barriers applied. */
export function pricesAt(contract: Contract, points: Points, continuation: readonly Float64Array[]): Float64Array {
  const prices = new Float64Array(points.count);
  valueToday(contract, points, continuation, prices);
  return prices;
}

/** {@link pricesAt} without its floor at zero, for comparing runs. Two that both fall below it would seem to agree. */
export function unflooredAt(contract: Contract, points: Points, continuation: readonly Float64Array[]): Float64Array {
  return pricesAt({ ...contract, shape: { ...contract.shape, nonnegative: false } }, points, continuation);
}

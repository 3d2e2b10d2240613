import type { Contract, Points } from "../contract/contract";
import { valueToday } from "../contract/today";
import { fieldValues } from "../field/evaluate";
import type { Field } from "../field/field";

/** Every layer's value of holding on at each point. */
export function heldAt(fields: readonly Field[], points: Points): Float64Array[] {
  return fields.map((field) => fieldValues(field, points));
}

/** The contract's value at each point, from those of holding on, with today's rights and the walls applied. */
export function pricesAt(contract: Contract, points: Points, held: readonly Float64Array[]): Float64Array {
  const prices = new Float64Array(points.count);
  valueToday(contract, points, held, prices);
  return prices;
}

/** {@link pricesAt} without its floor at zero, for comparing runs. Two that both fall below it would seem to agree. */
export function unflooredAt(contract: Contract, points: Points, held: readonly Float64Array[]): Float64Array {
  return pricesAt({ ...contract, shape: { ...contract.shape, nonnegative: false } }, points, held);
}

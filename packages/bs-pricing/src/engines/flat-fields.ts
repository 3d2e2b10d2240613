import { constant } from "@fullgrid/tt-core";
import type { Field } from "../field/field";
import type { Model } from "../model/model";

/** One field for each amount, which is its value at all spots. */
export function flatFields({ spots }: Model, amounts: readonly number[]): Field[] {
  const zeros = spots.map(() => 0);
  return amounts.map((cash) => ({
    axes: [{ start: 0, step: 1, size: 1 }],
    projection: [zeros],
    train: constant([1], 0),
    cash,
    shares: zeros,
  }));
}

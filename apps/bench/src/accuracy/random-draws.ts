import { createRandom } from "@fullgrid/tt-core";

/** Seeded random draws. Numbers are rounded, so that a contract prints briefly and is the same on every platform. */
export interface RandomDraws {
  readonly uniform: (low: number, high: number) => number;
  readonly integer: (low: number, high: number) => number;
  readonly chance: (probability: number) => boolean;
  readonly pick: <Item>(items: readonly Item[]) => Item;
}

export function createRandomDraws(seed: number): RandomDraws {
  const random = createRandom(seed);
  const integer = (low: number, high: number): number => low + Math.floor(random() * (high - low + 1));
  return {
    uniform: (low, high) => rounded(low + random() * (high - low), 3),
    integer,
    chance: (probability) => random() < probability,
    pick: (items) => items[integer(0, items.length - 1)],
  };
}

export function rounded(value: number, digits = 5): number {
  return Number(value.toPrecision(digits));
}

export function listOf<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

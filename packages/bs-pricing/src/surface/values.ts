import type { Points } from "../contract/event";
import { type Prices, settle } from "../contract/today";
import { continuationValues } from "../field/continuation";
import type { Snapshot } from "./snapshot";

/** The contract's value at each point, with today's exercise, event and barriers applied exactly. */
export function pricesAt(snapshot: Snapshot, points: Points): Prices {
  return settle(snapshot, points, continuationValues(snapshot, points).states);
}

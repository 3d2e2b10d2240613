import type { Ranks } from "../plan/ranks";
import type { Grid } from "../step/grid";
import type { Task } from "../task/task";
import type { Cross } from "./cross";

/** What the events of one date work with. */
export interface Scene {
  readonly task: Task;
  readonly grid: Grid;
  /** One for each state. */
  readonly ranks: readonly Ranks[];
  readonly cross: Cross;
}

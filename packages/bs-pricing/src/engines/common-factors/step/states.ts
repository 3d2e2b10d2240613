import type { TensorTrain } from "@fullgrid/tt-core";
import type { Task } from "../task/task";

/**
 * One train for each state, or none where that is zero or cannot be reached. A watched state's train is its value less
 * what it becomes. That vanishes at the trigger, and is all that must see it.
 */
export type Parts = readonly (TensorTrain | undefined)[];

/** A state's value is `cash` plus the parts of these states. */
export function makeUpOf({ outline }: Task, state: number): { cash: number; parts: number[] } {
  const becomes = outline.watch?.becomes[state];
  if (!becomes) return { cash: 0, parts: [state] };
  return "state" in becomes ? { cash: 0, parts: [state, becomes.state] } : { cash: becomes.amount, parts: [state] };
}

export function isWatched({ outline }: Task, state: number): boolean {
  return outline.watch?.becomes[state] !== undefined;
}

/** For each event, the states that the contract can be in just before it. */
export function reachableStates(task: Task): number[][] {
  const { contract, outline, model } = task;
  const all = Array.from({ length: contract.states }, (_, state) => state);
  const withTargets = (states: readonly number[]): number[] =>
    [...new Set(states.flatMap((state) => makeUpOf(task, state).parts))].sort((a, b) => a - b);
  let states = withTargets([0]);
  return outline.events.map(({ table }) => {
    const before = states;
    const bands = table?.(model).bands;
    const leadsTo = (next: number): boolean =>
      !bands || before.some((state) => bands[state].some(({ carried }) => carried[next] !== 0));
    states = withTargets(all.filter(leadsTo));
    return before;
  });
}

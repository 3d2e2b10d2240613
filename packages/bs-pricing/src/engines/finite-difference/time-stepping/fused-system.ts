import { type Core, createRandom, maxRankOf, ranksOf, round, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import { memoizeLast } from "../../../numerics/memoize";
import type { Problem } from "../../engine";
import { fromWeighted, type Mesh, toWeighted } from "../grid/mesh";
import type { RunPlan } from "../grid/run-plan";
import { correlationOver, stencilsOf } from "../operator/stencils";
import { solveFused } from "./fused/als";
import { createArena } from "./fused/blocks";
import type { System } from "./system";
import { COLD_SWEEPS, RANK_ROOM, SOLVE_SHARE, WARM_RANK } from "./tuning";

/** The same systems with each asset's bits fused into one core, up to the plan's rank. One asset's is tridiagonal. */
export function fusedSystem(mesh: Mesh, { model, settings }: Problem, plan: RunPlan): System {
  const stencilsOver = memoizeLast((from: number, to: number) => stencilsOf(mesh, model, [from, to], false));
  const couplingOver = memoizeLast((from: number, to: number) => stencilsOf(mesh, model, [from, to], true));
  const weightedFaces = memoizeLast((faces: TensorTrain) => toWeighted(mesh, faces));
  const arenas = [createArena(), createArena()] as const;
  let [worst, loads, cap] = [0, 0, plan.rank];
  return {
    load(values) {
      // A payoff's rank says nothing of what diffusion will need. Later values have been through it already.
      const roomy = Math.max(RANK_ROOM.ofPlan * plan.rank, RANK_ROOM.factor * maxRankOf(values) + RANK_ROOM.extra);
      cap = loads++ === 0 ? plan.rank : Math.min(plan.rank, Math.ceil(roomy));
      return toWeighted(mesh, values);
    },
    unload: (unknowns) => fromWeighted(mesh, unknowns),
    isSound: () => worst <= plan.accuracy,
    solve: ({ window, weight, terms, abrupt, faces }) => {
      const { train } = terms[0];
      const guess = maxRankOf(train) > cap ? round(train, { maxRank: cap }) : train;
      const ranks = fullRanks(sizesOf(guess), cap);
      // The bases of a payoff say nothing of where it is zero, and one sweep would not carry the value there.
      const cold = abrupt || ranksOf(guess).some((rank, bond) => rank < WARM_RANK * ranks[bond]);
      const source = faces && { faces: weightedFaces(faces), stencils: couplingOver(...window) };
      const { solution, residual } = solveFused(
        { stencils: stencilsOver(...window), correlation: correlationOver(model, window), weight, terms, source },
        padded(guess, ranks, settings.seed),
        { sweeps: cold ? COLD_SWEEPS : 1, tolerance: SOLVE_SHARE * plan.accuracy, arenas, checkTime: plan.checkTime },
      );
      worst = Math.max(worst, residual);
      return solution;
    },
  };
}

/** The rank of every bond, the two outer ones too: the cap, unless one side has fewer nodes than that. */
function fullRanks(sizes: readonly number[], cap: number): number[] {
  const nodesOf = (part: readonly number[]): number => part.reduce((count, size) => count * size, 1);
  return [0, ...sizes].map((_, bond) => Math.min(cap, nodesOf(sizes.slice(0, bond)), nodesOf(sizes.slice(bond))));
}

/** The same tensor at higher ranks, which ALS cannot raise by itself: new rows are random, and new columns zero. */
function padded({ cores }: TensorTrain, ranks: readonly number[], seed: number): TensorTrain {
  const random = createRandom(seed);
  const pad = (core: Core, k: number): Core => {
    const [left, size, right] = [Math.max(ranks[k], core.left), core.size, Math.max(ranks[k + 1], core.right)];
    if (left === core.left && right === core.right) return core;
    const data = new Float64Array(left * size * right);
    for (let row = 0; row < core.left * size; row++) {
      data.set(core.data.subarray(row * core.right, (row + 1) * core.right), row * right);
    }
    for (let at = core.left * size * right; at < data.length; at++) data[at] = random() - 0.5;
    return { left, size, right, data };
  };
  return { cores: cores.map(pad) };
}

import { identityMatrix, type Matrix, multiply, qr } from "@fullgrid/tt-core/linalg";
import { view } from "../local/factor";
import { localResidual, type LocalSystem, solveLocal } from "../local/solve-local";
import { distance, length } from "../local/vectors";
import { absorb, blockOf, fromTall, leadingColumns, sideBySide } from "./cores";
import { advance, type Frame, localSystem, type Projection } from "./frame";
import { type Split, splitByNorm, splitByResidual } from "./split";

export interface SweepSettings {
  /** What each core may add to the relative error. */
  readonly tolerance: number;
  readonly maxRank: number;
  readonly truncation: "residual" | "norm";
  readonly onCore: () => void;
}

/** How far a core was from its local solution when the sweep reached it. Both figures are relative. */
export interface Movement {
  readonly residual: number;
  readonly change: number;
}

/** One pass from the first core to the last. It leaves the solution left-orthogonal. */
export type Sweep = (frame: Frame, settings: SweepSettings) => Movement[];

/** Holtz, Rohwedder and Schneider (2012): solve for one core at a time, at fixed ranks. */
export const alsSweep: Sweep = (frame, settings) =>
  oneCoreSweep(frame, settings, (k, { block }) => {
    const { q, r } = qr(view(block.length / frame.cores[k].right, frame.cores[k].right, block));
    moveOn(frame, k, { basis: q, carry: r });
  });

/** The same authors' modified scheme: solve for two cores at a time, and let an SVD choose the rank between them. */
export const malsSweep: Sweep = (frame, settings) => {
  const { cores } = frame;
  if (cores.length === 1) return alsSweep(frame, settings);
  return cores.slice(1).map((_, k) => {
    // Modes of size 1 join the block, or the ranks across them could never grow.
    let partner = k + 1;
    while (cores[partner].size === 1 && partner < cores.length - 1) partner++;
    const solved = solveBlock(frame, [k, partner + 1], settings);
    const { basis, carry } = truncate(solved, cores[k].left * cores[k].size, settings);
    cores[k] = fromTall(basis, cores[k].size);
    cores.fill(fromTall(identityMatrix(carry.rows), 1), k + 1, partner);
    cores[partner] = { ...cores[partner], left: carry.rows, data: carry.data };
    advance(frame, frame.onSolution, k, cores[k]);
    return solved.movement;
  });
};

/** Dolgov and Savostyanov (2014): solve for one core, truncate it, and widen its basis by a sketch of the residual. */
export const amenSweep: Sweep = (frame, settings) => {
  const { onResidual, onSolution, cores } = frame;
  if (!onResidual) return alsSweep(frame, settings);
  return oneCoreSweep(frame, settings, (k, solved) => {
    const { basis, carry } = truncate(solved, cores[k].left * cores[k].size, settings);
    const block = multiply(basis, carry).data;
    const width = onResidual.operator[k + 1].rows;
    const residualOn = (left: Projection): Matrix => {
      const residual = localResidual(localSystem(frame, [k, k + 1], left, onResidual), block);
      return view(residual.length / width, width, residual);
    };
    const sketch = qr(residualOn(onResidual)).q;
    const { q, r } = qr(sideBySide(basis, residualOn(onSolution)));
    moveOn(frame, k, { basis: q, carry: multiply(leadingColumns(r, basis.cols), carry) });
    advance(frame, onResidual, k, fromTall(sketch, cores[k].size));
  });
};

interface SolvedBlock {
  readonly system: LocalSystem;
  readonly block: Float64Array;
  /** The norm of the local residual that truncation may leave. */
  readonly allowed: number;
  readonly movement: Movement;
}

function oneCoreSweep(
  frame: Frame,
  settings: SweepSettings,
  leave: (k: number, solved: SolvedBlock) => void,
): Movement[] {
  const { cores } = frame;
  return cores.map((_, k) => {
    const solved = solveBlock(frame, [k, k + 1], settings);
    if (k < cores.length - 1) leave(k, solved);
    else cores[k] = { ...cores[k], data: solved.block };
    return solved.movement;
  });
}

function solveBlock(frame: Frame, span: readonly [number, number], { tolerance, onCore }: SweepSettings): SolvedBlock {
  onCore();
  const system = localSystem(frame, span);
  const guess = blockOf(frame.cores.slice(...span));
  const size = length(system.rhs);
  const { block, before, after } = solveLocal(system, guess, (tolerance * size) / 2);
  // A basis that sees nothing of the right-hand side has all its way to go.
  const movement =
    size > 0 ? { residual: before / size, change: distance(block, guess) / length(block) } : { residual: 1, change: 1 };
  // Detail that is finer than what an inexact solve left is noise, and would only raise the rank.
  return { system, block, allowed: Math.max(tolerance * size, after), movement };
}

function truncate({ system, block, allowed }: SolvedBlock, rows: number, settings: SweepSettings): Split {
  const unfolded = view(rows, block.length / rows, block);
  return settings.truncation === "norm"
    ? splitByNorm(unfolded, settings.tolerance, settings.maxRank)
    : splitByResidual(unfolded, system, allowed, settings.maxRank);
}

function moveOn(frame: Frame, k: number, { basis, carry }: Split): void {
  const { cores } = frame;
  cores[k] = fromTall(basis, cores[k].size);
  cores[k + 1] = absorb(carry, cores[k + 1]);
  advance(frame, frame.onSolution, k, cores[k]);
}
